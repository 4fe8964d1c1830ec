namespace CovFlow.Sinks;

/// <summary>Arrays with each run of zeros as its length, since a predicted covariance of thousands of bins is nearly all zeros.</summary>
internal static class ZeroRuns
{
    public static List<(int Zeros, double Value)> Pack(double[] values)
    {
        List<(int Zeros, double Value)> items = [];
        foreach (double value in values)
        {
            if (value == 0 && items is [.., { Zeros: > 0 } run])
                items[^1] = (run.Zeros + 1, 0);
            else
                items.Add(value == 0 ? (1, 0) : (0, value));
        }

        return items;
    }

    public static double[] Unpack((int Zeros, double Value)[] items)
    {
        double[] values = new double[items.Sum(item => Math.Max(1, item.Zeros))];
        int place = 0;
        foreach (var (zeros, value) in items)
        {
            values[place] = value;
            place += Math.Max(1, zeros);
        }

        return values;
    }
}
