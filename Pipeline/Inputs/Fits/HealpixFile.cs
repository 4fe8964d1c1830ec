using static System.FormattableString;

namespace CovFlow.Inputs;

/// <summary>The maps of a HEALPix FITS file, in RING order. Pixels that are absent or unseen are 0.</summary>
/// <param name="Unseen">The pixels that any of the maps marks as unseen.</param>
/// <param name="IsPartial">Whether the file lists only some pixels.</param>
internal sealed record HealpixFile(Healpix Grid, double[][] Maps, bool[] Unseen, bool IsPartial)
{
    private const double RoundingError = 1e-6;

    /// <summary>A usual mark that no header declares is taken for one if it is so many times further from 0 than any other value.</summary>
    private const double MarkGap = 10;

    private static readonly float[] UsualMarks = [-99, -999, -9999, -99999, -999999, short.MinValue, int.MinValue, -1e30f, float.MinValue];

    public static bool IsFits(string path) => FitsUnit.Reading(path, stream =>
    {
        Span<byte> start = stackalloc byte[9];
        stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        return start.SequenceEqual("SIMPLE  ="u8);
    });

    /// <param name="mostMaps">Later columns are left out, with a word to the user.</param>
    public static HealpixFile Read(string path, int mostMaps, List<CampaignMessage> messages, IReadOnlyList<string>? columns = null)
    {
        var layout = new HealpixLayout(path, mostMaps, columns ?? [], messages);
        var table = new HealpixTable(path, layout);
        table.RequireMemory(sizeof(double) + sizeof(bool));
        double[][] maps = [.. layout.Maps.Select(_ => new double[layout.Grid.Pixels])];
        table.ReadPixels((map, pixel, value) => maps[map][pixel] = value, messages);

        bool[] unseen = new bool[layout.Grid.Pixels];
        foreach (double[] map in maps)
        {
            double mark = UndeclaredMark(map);
            if (!double.IsNaN(mark))
                messages.Add(CampaignMessage.Warning($"{path}: the pixels of {mark:G7} lie far from all others, and are taken as unseen."));
            for (int pixel = 0; pixel < map.Length; pixel++)
            {
                if (double.IsNaN(map[pixel]) || map[pixel] == mark)
                    (map[pixel], unseen[pixel]) = (0, true);
            }
        }

        long listed = layout.Rows * layout.Fields[layout.Maps[0]].Repeat;
        return new(layout.Grid, maps, unseen, IsPartial: listed < layout.Grid.Pixels);
    }

    /// <summary>Takes no memory but the mask's own.</summary>
    public static SkyMask ReadMask(string path, List<CampaignMessage> messages, string? column = null)
    {
        var layout = new HealpixLayout(path, mostMaps: 1, column is null ? [] : [column], messages);
        var table = new HealpixTable(path, layout);
        table.RequireMemory(sizeof(float));
        float[] shares = new float[layout.Grid.Pixels];
        table.ReadPixels((_, pixel, value) => shares[pixel] = ShareOf(value), messages);
        if (Array.FindIndex(shares, share => share is < 0 or > 1) is >= 0 and var bad)
            throw new InputException(Invariant($"{path}: pixel {bad} in RING order is {shares[bad]:G6}. ")
                + "A mask holds the share of objects seen, from 0 to 1: divide it by its greatest value.");
        var mask = new SkyMask(layout.Grid, shares);
        return mask.Mean > 0 ? mask : throw new InputException($"{path} is 0 everywhere, so nothing would be seen.");
    }

    /// <summary>A rounding error above 1 is dropped. Any other value outside 0 to 1 is still outside as a float.</summary>
    private static float ShareOf(double value) => value switch
    {
        double.NaN => 0,
        < 0 => Math.Min((float)value, -float.Epsilon),
        > 1 and <= 1 + RoundingError => 1,
        _ => (float)value,
    };

    private static double UndeclaredMark(double[] map)
    {
        double lowest = map.Where(double.IsFinite).DefaultIfEmpty().Min();
        return UsualMarks.Contains((float)lowest) && !map.Any(value => value != lowest && MarkGap * Math.Abs(value) > -lowest)
            ? lowest
            : double.NaN;
    }
}
