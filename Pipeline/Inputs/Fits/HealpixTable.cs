using static System.FormattableString;

namespace CovFlow.Inputs;

/// <summary>Passes on the pixels of HEALPix maps as they are read. Those with any mark of an unseen pixel are NaN.</summary>
internal sealed class HealpixTable(string path, HealpixLayout layout)
{
    private const double Unseen = 1.6375e30;

    /// <summary>A mark is printed to fewer digits in a header than it is stored with.</summary>
    private const double MarkTolerance = 1e-5;

    /// <param name="pixel">In RING order.</param>
    public delegate void Placer(int map, int pixel, double value);

    private int ListedInARow => layout.Index is { } index && layout.Rows > 0 ? layout.Fields[index].Repeat : 0;

    /// <summary>Refuses maps that the machine has no room for.</summary>
    public void RequireMemory(int bytesAPixel) => MemoryLimit.Find(null).Require(
        ((long)bytesAPixel * layout.Maps.Length * layout.Grid.Pixels) + ((long)sizeof(double) * (layout.Maps.Length + 1) * ListedInARow),
        $"Reading {path}");

    public void ReadPixels(Placer put, List<CampaignMessage> messages)
    {
        (int[] maps, Healpix grid, double badData) = (layout.Maps, layout.Grid, layout.BadData);
        int[] chosen = layout.Index is { } listing ? [listing, .. maps] : maps;

        // A row's list of pixels may come after its values.
        double[][] listed = [.. layout.Fields.Select((_, column) => new double[chosen.Contains(column) ? ListedInARow : 0])];
        long blanks = 0, first = 0;
        bool isCorrected = false;
        bool listsWholeSkyByName = layout.IsIndexInferred && layout.Rows * ListedInARow == grid.Pixels;
        FitsRows.Taker take = layout.Index is null
            ? (column, place, value) => Place(Array.IndexOf(maps, column), first + place, value)
            : (column, place, value) => listed[column][place] = value;
        long marked = FitsUnit.Reading(path, stream =>
        {
            FitsUnit.Skip(stream, layout.Unit.DataOffset, path);
            var rows = new FitsRows(stream, path, layout.RowBytes, layout.Fields, chosen);
            for (long row = 0; row < layout.Rows; row++)
            {
                first = row * layout.Fields[maps[0]].Repeat;
                rows.ReadRow(take);
                if (layout.Index is { } index)
                    PlaceListed(listed[index]);
            }

            return rows.Marked;
        });

        Feature? correction = isCorrected || marked > 0 ? Corrections.Mask : null;
        if (blanks > 0)
            messages.Add(
                CampaignMessage.Note($"{path}: {blanks} pixels are marked as unseen, and count as 0.") with { Correction = correction });
        else if (isCorrected)
            messages.Add(CampaignMessage.Note($"{path}: the rows are not in the order of their pixels.") with { Correction = correction });

        void PlaceListed(double[] pixels)
        {
            for (int place = 0; place < pixels.Length; place++)
            {
                isCorrected |= listsWholeSkyByName && pixels[place] != first + place;
                for (int map = 0; map < maps.Length; map++)
                    Place(map, pixels[place], listed[maps[map]][place]);
            }
        }

        void Place(int map, double index, double value)
        {
            if (!(double.IsInteger(index) && index >= 0 && index < grid.Pixels) || double.IsInfinity(value))
                throw new InputException(
                    Invariant($"{path}: pixel {index} is {value}. Pixels run from 0 to {grid.Pixels - 1}, and must be finite."));
            bool isUsualBlank = double.IsNaN(value) || IsNear(Math.Abs(value), Unseen);
            bool isDeclaredBlank = !isUsualBlank && IsMark(value, badData);
            bool isBlank = isUsualBlank || isDeclaredBlank;
            isCorrected |= isDeclaredBlank && value != 0;
            blanks += isBlank ? 1 : 0;
            put(map, layout.IsNested ? grid.RingFromNested((int)index) : (int)index, isBlank ? double.NaN : value);
        }
    }

    private static bool IsMark(double value, double mark) => (float)value == (float)mark || (Math.Abs(mark) > 1e9 && IsNear(value, mark));

    private static bool IsNear(double value, double mark) => Math.Abs(value - mark) < MarkTolerance * Math.Abs(mark);
}
