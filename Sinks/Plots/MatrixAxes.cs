using static System.Globalization.CultureInfo;

namespace CovFlow.Sinks;

/// <summary>Ways to label the rows of a matrix.</summary>
internal static class MatrixAxes
{
    /// <summary>As many labels, and lines between blocks, as a side has room for.</summary>
    private const int MostTicks = 10, MostDividers = 24;

    /// <summary>For rows whose coordinate rises within each block. Round values of it are marked.</summary>
    public static MatrixAxis Rising(string label, double[] coordinate)
    {
        int[] starts = BlockStarts(coordinate);
        double ticksABlock = (double)MostTicks / starts.Length;
        int stride = (starts.Length + MostTicks - 1) / MostTicks;
        Dictionary<double, string> ticks = [];
        for (int block = 0; block < starts.Length; block += stride)
        {
            int end = block + 1 < starts.Length ? starts[block + 1] : coordinate.Length;
            double[] values = coordinate[starts[block]..end];
            foreach (double value in RoundValues(values, ticksABlock))
                ticks[starts[block] + PlaceOf(value, values)] = value.ToString(Math.Abs(value) >= 100 ? "0" : "G3", InvariantCulture);
        }

        return new(label, coordinate.Length, ticks, starts.Length <= MostDividers ? starts[1..] : []);
    }

    /// <summary>For rows in groups, such as the statistics of a join. Each group is named at its middle.</summary>
    /// <param name="groups">The same number for all the rows of a group.</param>
    /// <param name="nameOf">The name of the group that starts at a row.</param>
    public static MatrixAxis Grouped(string label, double[] groups, Func<int, string> nameOf)
    {
        int[] starts = [.. Enumerable.Range(0, groups.Length).Where(row => row == 0 || groups[row] != groups[row - 1])];
        Dictionary<double, string> ticks = [];
        double lastMiddle = double.NegativeInfinity;
        foreach (var (start, end) in starts.Zip([.. starts.Skip(1), groups.Length]))
        {
            double middle = (start + end - 1) / 2.0;
            if (middle - lastMiddle < (double)groups.Length / MostTicks)
                continue;
            ticks[middle] = nameOf(start);
            lastMiddle = middle;
        }

        return new(label, groups.Length, ticks, starts.Length <= MostDividers ? starts[1..] : []);
    }

    /// <summary>The first row, and each at which the coordinate starts again.</summary>
    public static int[] BlockStarts(double[] coordinate) =>
        [.. Enumerable.Range(0, coordinate.Length).Where(row => row == 0 || coordinate[row] <= coordinate[row - 1])];

    /// <summary>Multiples of 1, 2 or 5 times a power of ten, no closer in rows than their labels have room for.</summary>
    private static List<double> RoundValues(double[] values, double most)
    {
        double span = values[^1] - values[0];
        if (!(span > 0) || most < 2)
            return [values[values.Length / 2]];
        double decade = Math.Pow(10, Math.Floor(Math.Log10(span / most)));
        double step = decade * ((int[])[1, 2, 5, 10]).First(multiple => multiple * decade >= span / most || multiple == 10);
        double room = 0.6 * values.Length / most, lastPlace = double.NegativeInfinity;
        List<double> round = [];
        for (double multiple = Math.Ceiling(values[0] / step); multiple * step <= values[^1]; multiple++)
        {
            double place = PlaceOf(multiple * step, values);
            if (place - lastPlace < room)
                continue;
            round.Add(multiple * step);
            lastPlace = place;
        }

        return round;
    }

    /// <summary>The row, interpolated, at which rising values reach this one.</summary>
    private static double PlaceOf(double value, double[] values)
    {
        int above = Array.FindIndex(values, each => each >= value);
        return above <= 0 ? 0 : above - ((values[above] - value) / (values[above] - values[above - 1]));
    }
}
