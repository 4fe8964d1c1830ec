using MathNet.Numerics.Statistics;

namespace CovFlow.Perf;

/// <summary>Errors from leaving out one group of realisations at a time, which hold for heavy tails too.</summary>
internal static class Jackknife
{
    private const int MostGroups = 100;

    public static Measured Of(double[][] rows, Func<double[][], double> estimate)
    {
        int groups = Math.Min(MostGroups, rows.Length);
        double[] partial = [.. Enumerable.Range(0, groups).Select(group => estimate(Without(group)))];
        return new(estimate(rows), Math.Sqrt((groups - 1) * partial.PopulationVariance()));

        double[][] Without(int group) => [.. rows.Where((_, index) => index % groups != group)];
    }
}
