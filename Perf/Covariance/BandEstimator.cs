using MathNet.Numerics.Statistics;

namespace CovFlow.Perf;

/// <summary>Measures a campaign's <see cref="BandFigures"/>, with jackknife errors.</summary>
/// <param name="reference">The smooth spectrum that the mean is divided by.</param>
internal sealed class BandEstimator(Samples power, Func<double, double> reference)
{
    private readonly double[] k = power.Column("k"), modes = power.Column("modes");

    public BandFigures In(Band band)
    {
        int[] bins = [.. Enumerable.Range(0, k.Length).Where(bin => band.Holds(k[bin]))];
        return new(band, Jackknife.Of(power.Rows, rows => Mean(rows, bins)), Jackknife.Of(power.Rows, rows => Variance(rows, bins)));
    }

    private double Mean(double[][] rows, int[] bins) =>
        bins.Sum(bin => modes[bin] * rows.Average(row => row[bin]) / reference(k[bin])) / bins.Sum(bin => modes[bin]);

    private double Variance(double[][] rows, int[] bins)
    {
        double count = bins.Sum(bin => modes[bin]);
        Dictionary<int, double> weights = bins.ToDictionary(bin => bin, bin => modes[bin] / count / rows.Average(row => row[bin]));
        return count * rows.Select(row => bins.Sum(bin => weights[bin] * row[bin])).Variance();
    }
}
