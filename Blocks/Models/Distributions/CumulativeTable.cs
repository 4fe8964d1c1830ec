namespace CovFlow.Models;

/// <summary>A distribution as the probability between each pair of neighbouring points, spread evenly there.</summary>
/// <remarks>It is summed from each end, so that the upper tail is as precise as the lower.</remarks>
internal sealed class CumulativeTable
{
    private const int Samples = 1 << 17;

    private readonly double[] points, below, above;

    /// <param name="points">Never falling. A repeated point is a value that has a probability of its own.</param>
    /// <param name="masses">One fewer, not negative, and of any total.</param>
    public CumulativeTable(double[] points, double[] masses)
    {
        this.points = points;
        below = new double[points.Length];
        above = new double[points.Length];
        for (int i = 0; i < masses.Length; i++)
        {
            below[i + 1] = below[i] + masses[i];
            above[i + 1] = above[i] + masses[^(i + 1)];
        }
    }

    public double Total => below[^1];

    /// <summary>From a density, of any normalisation, that is negligible outside the range.</summary>
    public static CumulativeTable OfDensity(Func<double, double> density, double low, double high, int samples = Samples) => new(
        MathNet.Numerics.Generate.LinearSpaced(samples + 1, low, high),
        [.. Enumerable.Range(0, samples).Select(i => density(low + ((i + 0.5) * (high - low) / samples)))]);

    /// <summary>From the logarithm of a density with one peak, near the given point, out to where it has fallen by e⁵⁰.</summary>
    public static CumulativeTable OfLogDensity(Func<double, double> logDensity, double peak, int samples = Samples)
    {
        double top = logDensity(peak);
        return OfDensity(x => Math.Exp(logDensity(x) - top), Edge(-1), Edge(1), samples);

        double Edge(int side)
        {
            double distance = 1e-6;
            while (logDensity(peak + (side * distance)) > top - 50)
                distance *= 1.1;
            return peak + (side * distance);
        }
    }

    /// <summary>The value that has the same rank as a normal deviate.</summary>
    public double At(double deviate)
    {
        double[] sums = deviate <= 0 ? below : above;
        double wanted = Total * StandardNormal.Below(-Math.Abs(deviate));
        int low = 0, high = sums.Length - 1;
        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            (low, high) = sums[middle] < wanted ? (middle, high) : (low, middle);
        }

        var (from, to) = deviate <= 0 ? (points[low], points[high]) : (points[^(low + 1)], points[^(high + 1)]);
        return Math.Clamp(from + ((wanted - sums[low]) / (sums[high] - sums[low]) * (to - from)), Math.Min(from, to), Math.Max(from, to));
    }

    public QuantileTable ToQuantiles() => QuantileTable.Of(At);
}
