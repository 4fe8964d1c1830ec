namespace CovFlow.Sinks;

/// <summary>
/// How well the variances were known after some number of realisations: their jackknife errors, as fractions of themselves.
/// </summary>
/// <param name="Worst">The largest over the bins that vary.</param>
public readonly record struct ConvergencePoint(long Realisations, double Median, double Worst);

/// <summary>The running jackknife error of each bin's variance, from central moments updated as in Pébay (2008).</summary>
internal sealed class VarianceErrors(int bins)
{
    private const double HistorySpacing = 1.1;

    private readonly double[] second = new double[bins], third = new double[bins], fourth = new double[bins];
    private readonly List<ConvergencePoint> history = [];
    private long count;

    /// <summary>NaN while no bin has an error.</summary>
    public double Worst => Relative().DefaultIfEmpty(double.NaN).Max();

    /// <summary>The jackknife variance of a covariance is this times Σ(w − w̄)², where w is a product of two deviations.</summary>
    public static double JackknifeScale(double n) => n < 3 ? double.NaN : n / ((n - 1) * (n - 2) * (n - 2));

    /// <param name="deviation">The new sample less the mean of the earlier ones.</param>
    public void Add(ReadOnlySpan<double> deviation)
    {
        double n = ++count;
        for (int i = 0; i < bins; i++)
        {
            double step = deviation[i] / n, gain = deviation[i] * step * (n - 1);
            fourth[i] += (step * step * ((gain * ((n * n) - (3 * n) + 3)) + (6 * second[i]))) - (4 * step * third[i]);
            third[i] += step * ((gain * (n - 2)) - (3 * second[i]));
            second[i] += gain;
        }

        if (count > 3 && (history.Count == 0 || count >= HistorySpacing * history[^1].Realisations))
            history.Add(Now());
    }

    public double[] Errors() => [.. Enumerable.Range(0, bins).Select(Error)];

    /// <summary>Points about a tenth apart in the count, which end with the present.</summary>
    public ConvergencePoint[] History() => history is [.., var last] && last.Realisations < count ? [.. history, Now()] : [.. history];

    private double Error(int i) => Math.Sqrt(JackknifeScale(count) * Math.Max(0, fourth[i] - (second[i] * second[i] / count)));

    private IEnumerable<double> Relative() =>
        Enumerable.Range(0, bins).Select(i => Error(i) * (count - 1) / second[i]).Where(double.IsFinite);

    private ConvergencePoint Now()
    {
        double[] sorted = [.. Relative().Order()];
        return sorted.Length == 0 ? new(count, double.NaN, double.NaN) : new(count, sorted[sorted.Length / 2], sorted[^1]);
    }
}
