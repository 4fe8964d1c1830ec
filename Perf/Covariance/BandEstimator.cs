using MathNet.Numerics.Statistics;

namespace CovFlow.Perf;

/// <summary>Measures a campaign's <see cref="BandFigures"/>, with jackknife errors.</summary>
/// <param name="reference">The smooth spectrum that the mean is divided by.</param>
internal sealed class BandEstimator(Samples power, Func<double, double> reference)
{
    private const int JackknifeGroups = 100;

    private readonly double[] k = ColumnOf(power, "k"), modes = ColumnOf(power, "modes");

    public BandFigures In(Band band)
    {
        int[] bins = [.. Enumerable.Range(0, k.Length).Where(bin => band.Holds(k[bin]))];
        return new(band, Jackknife(rows => Mean(rows, bins)), Jackknife(rows => Variance(rows, bins)));
    }

    private static double[] ColumnOf(Samples samples, string name) =>
        samples.Layout.Coordinates.Single(column => column.Name == name).Values;

    private double Mean(double[][] rows, int[] bins) =>
        bins.Sum(bin => modes[bin] * rows.Average(row => row[bin]) / reference(k[bin])) / bins.Sum(bin => modes[bin]);

    private double Variance(double[][] rows, int[] bins)
    {
        double count = bins.Sum(bin => modes[bin]);
        Dictionary<int, double> weights = bins.ToDictionary(bin => bin, bin => modes[bin] / count / rows.Average(row => row[bin]));
        return count * rows.Select(row => bins.Sum(bin => weights[bin] * row[bin])).Variance();
    }

    private Measured Jackknife(Func<double[][], double> estimate)
    {
        int groups = Math.Min(JackknifeGroups, power.Rows.Length);
        double[] partial = [.. Enumerable.Range(0, groups).Select(group => estimate(Without(group)))];
        return new(estimate(power.Rows), Math.Sqrt((groups - 1) * partial.PopulationVariance()));

        double[][] Without(int group) => [.. power.Rows.Where((_, index) => index % groups != group)];
    }
}
