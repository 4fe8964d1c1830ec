using static System.FormattableString;

namespace CovFlow.Inputs;

/// <summary>A FITS table as HEALPix maps, whose pixels are passed on as they are read. Those that are UNSEEN or NaN are 0.</summary>
internal sealed class HealpixTable
{
    private const double Unseen = -1.6375e30, UnseenTolerance = 1e-5;

    private readonly string path;
    private readonly List<CampaignMessage> messages;
    private readonly FitsRows rows;
    private readonly bool isNested;

    /// <summary>1 for a map of part of the sky, which lists its pixels in the first column, and otherwise 0.</summary>
    private readonly int indexColumns;

    /// <param name="mostMaps">Later columns are left out, with a word to the user.</param>
    public HealpixTable(Stream stream, string path, int mostMaps, List<CampaignMessage> messages)
    {
        (this.path, this.messages) = (path, messages);
        var table = FitsUnit.FindTable(stream, path);
        double nside = table.Number("NSIDE", 1, Healpix.LargestNside);
        if (!double.IsPow2(nside))
            throw new InputException(Invariant($"{path}: NSIDE = {nside} is not a power of two. Resample the map."));
        isNested = table.Text("ORDERING") switch
        {
            "RING" => false,
            "NESTED" or "NEST" => true,
            var other => throw new InputException($"{path}: ORDERING is {other ?? "missing"}. It must be RING or NESTED."),
        };

        Grid = new Healpix((int)nside);
        indexColumns = table.Text("INDXSCHM") == "EXPLICIT" || table.Text("OBJECT") == "PARTIAL" ? 1 : 0;
        int mapsInFile = table.ColumnCount - indexColumns;
        Maps = Math.Min(mostMaps, mapsInFile);
        rows = table.OpenRows(stream, indexColumns + Maps, Grid.Pixels);
        long[] lengths = [.. rows.Fields.Select(field => field.Repeat * rows.Count)];
        if (Maps == 0 || lengths.Any(length => length != (indexColumns == 0 ? Grid.Pixels : lengths[0])))
            throw new InputException(
                $"{path}: NSIDE = {Grid.Nside} needs {Grid.Pixels} values a map, but the columns have {string.Join(", ", lengths)}.");
        if (Maps < mapsInFile)
            messages.Add(CampaignMessage.Warning($"{path} has {mapsInFile} maps, of which only the first {Maps} are read."));
        if (table.Text("COORDSYS") is ['G' or 'E', ..] and not "EQUATORIAL")
            messages.Add(CampaignMessage.Warning(
                $"{path} is not in equatorial coordinates. It is used as it is, so RA and DEC are its own longitude and latitude."));
    }

    /// <param name="pixel">In RING order.</param>
    public delegate void Placer(int map, int pixel, double value);

    public Healpix Grid { get; }

    public int Maps { get; }

    private int ListedInARow => rows.Count == 0 ? 0 : indexColumns * rows.Fields[0].Repeat;

    /// <summary>Refuses maps that the machine has no room for.</summary>
    public void RequireMemory(int bytesAPixel) =>
        MemoryLimit.Find(null).Require(((long)bytesAPixel * Maps * Grid.Pixels) + ((long)sizeof(double) * ListedInARow), $"Reading {path}");

    /// <summary>Can be called once.</summary>
    public void ReadPixels(Placer put)
    {
        double[] listed = new double[ListedInARow];
        long blanks = 0, first = 0;
        FitsRows.Taker take = Take;
        for (long row = 0; row < rows.Count; row++)
        {
            first = row * rows.Fields[0].Repeat;
            rows.ReadRow(take);
        }

        if (blanks > 0)
            messages.Add(CampaignMessage.Note($"{path}: {blanks} pixels are UNSEEN or NaN, and count as 0."));

        void Take(int column, int place, double value)
        {
            if (column < indexColumns)
            {
                listed[place] = value;
                return;
            }

            double index = indexColumns == 0 ? first + place : listed[place];
            if (!(double.IsInteger(index) && index >= 0 && index < Grid.Pixels) || double.IsInfinity(value))
                throw BadPixel(index, value);
            bool isBlank = double.IsNaN(value) || (value < 0 && Math.Abs((value / Unseen) - 1) < UnseenTolerance);
            blanks += isBlank ? 1 : 0;
            put(column - indexColumns, isNested ? Grid.RingFromNested((int)index) : (int)index, isBlank ? 0 : value);
        }
    }

    private InputException BadPixel(double index, double value) =>
        new(Invariant($"{path}: pixel {index} is {value}. Pixels run from 0 to {Grid.Pixels - 1}, and must be finite."));
}
