using System.IO.Compression;
using static System.FormattableString;

namespace CovFlow.Inputs;

/// <summary>The maps of a HEALPix FITS file, in RING order. Pixels that are absent, UNSEEN or NaN are 0.</summary>
internal sealed record HealpixFile(Healpix Grid, double[][] Maps)
{
    private const double Unseen = -1.6375e30;

    public static bool IsFits(string path) => Reading(path, stream =>
    {
        Span<byte> start = stackalloc byte[9];
        stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        return start.SequenceEqual("SIMPLE  ="u8);
    });

    /// <param name="mostMaps">Later columns are left out, with a word to the user.</param>
    public static HealpixFile Read(string path, int mostMaps, List<CampaignMessage> messages) => Reading(path, stream =>
    {
        var table = FitsUnit.FindTable(stream, path);
        double nside = table.Number("NSIDE", 1, Healpix.LargestNside);
        if (!double.IsPow2(nside))
            throw new InputException(Invariant($"{path}: NSIDE = {nside} is not a power of two. Resample the map."));
        bool isNested = table.Text("ORDERING") switch
        {
            "RING" => false,
            "NESTED" or "NEST" => true,
            var other => throw new InputException($"{path}: ORDERING is {other ?? "missing"}. It must be RING or NESTED."),
        };

        // A map of part of the sky lists its pixels in the first column.
        var grid = new Healpix((int)nside);
        int skipped = table.Text("INDXSCHM") == "EXPLICIT" || table.Text("OBJECT") == "PARTIAL"
            ? 1
            : 0, maps = Math.Min(mostMaps, table.ColumnCount - skipped);
        double[][] columns = table.ReadColumns(stream, skipped + maps, grid.Pixels);
        if (maps == 0 || columns.Any(column => column.Length != (skipped == 0 ? grid.Pixels : columns[0].Length)))
            throw new InputException(
                $"{path}: NSIDE = {grid.Nside} needs {grid.Pixels} values a map, but the columns have {string.Join(", ", columns.Select(column => column.Length))}.");
        if (skipped + maps < table.ColumnCount)
            messages.Add(
                CampaignMessage.Warning($"{path} has {table.ColumnCount - skipped} maps, of which only the first {maps} are read."));
        if (table.Text("COORDSYS") is ['G' or 'E', ..] and not "EQUATORIAL")
            messages.Add(CampaignMessage.Warning(
                $"{path} is not in equatorial coordinates. It is used as it is, so RA and DEC are its own longitude and latitude."));

        long blanks = 0;
        double[][] placed = [.. columns.Skip(skipped).Select(Place)];
        if (blanks > 0)
            messages.Add(CampaignMessage.Note($"{path}: {blanks} pixels are UNSEEN or NaN, and count as 0."));
        return new HealpixFile(grid, placed);

        double[] Place(double[] values)
        {
            double[] map = skipped == 0 && !isNested ? values : new double[grid.Pixels];
            for (int i = 0; i < values.Length; i++)
            {
                double index = skipped == 0 ? i : columns[0][i];
                if (!(double.IsInteger(index) && index >= 0 && index < grid.Pixels) || double.IsInfinity(values[i]))
                    throw new InputException(
                        Invariant($"{path}: pixel {index} is {values[i]}. Pixels run from 0 to {grid.Pixels - 1}, and must be finite."));
                bool isBlank = double.IsNaN(values[i]) || Math.Abs((values[i] / Unseen) - 1) < 1e-5;
                blanks += isBlank ? 1 : 0;
                map[isNested ? grid.RingFromNested((int)index) : (int)index] = isBlank ? 0 : values[i];
            }

            return map;
        }
    });

    public static SkyMask ReadMask(string path, List<CampaignMessage> messages)
    {
        var (grid, maps) = Read(path, 1, messages);
        if (Array.FindIndex(maps[0], value => value is < 0 or > 1 + 1e-6) is >= 0 and var bad)
            throw new InputException(Invariant(
                $"{path}: pixel {bad} in RING order is {maps[0][bad]:G6}. A mask holds the share of objects seen, from 0 to 1: divide it by its greatest value."));
        var mask = new SkyMask(grid, [.. maps[0].Select(value => (float)Math.Min(value, 1))]);
        return mask.Mean > 0 ? mask : throw new InputException($"{path} is 0 everywhere, so nothing would be seen.");
    }

    /// <summary>Opens the file, through gzip if it is compressed.</summary>
    private static T Reading<T>(string path, Func<Stream, T> read)
    {
        using Stream file = InputStream.Open(path);
        bool isCompressed = file.ReadByte() == 0x1F && file.ReadByte() == 0x8B;
        file.Position = 0;
        try
        {
            using var stream = new BufferedStream(isCompressed ? new GZipStream(file, CompressionMode.Decompress) : file, 1 << 16);
            return read(stream);
        }
        catch (InvalidDataException error)
        {
            throw new InputException($"{path} is a damaged gzip file. Copy it again.", error);
        }
    }
}
