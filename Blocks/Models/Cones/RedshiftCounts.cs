namespace CovFlow.Models;

/// <summary>A fine, weighted histogram of the redshifts of randoms, and the smooth comoving density that it stands for.</summary>
internal sealed class RedshiftCounts(double zMin, double zMax)
{
    private const int Bins = 8192, Corners = 201;

    /// <summary>
    /// The kernel's width over σ N^(−1/5): a little below Silverman's 1.06, since an n(z) has sharper features than a Gaussian.
    /// </summary>
    private const double Bandwidth = 0.7;

    private readonly double[] weights = new double[Bins];
    private readonly double step = (zMax - zMin) / Bins;
    private double squares;

    public double Lowest { get; private set; } = double.PositiveInfinity;

    public double Highest { get; private set; } = double.NegativeInfinity;

    public bool HasDepth => Highest - Lowest > 4 * step;

    public void Add(double redshift, double weight)
    {
        weights[Math.Min(Bins - 1, (int)((redshift - zMin) / step))] += weight;
        squares += weight * weight;
        (Lowest, Highest) = (Math.Min(Lowest, redshift), Math.Max(Highest, redshift));
    }

    /// <summary>The weighted mean of a function of redshift.</summary>
    public double MeanOf(Func<double, double> function) =>
        weights.Select((weight, bin) => weight * function(Math.Clamp(zMin + ((bin + 0.5) * step), Lowest, Highest))).Sum() / weights.Sum();

    /// <summary>
    /// The weight a unit volume and steradian, by a local linear fit, which has no bias at the ends (Fan &amp; Gijbels 1996).
    /// </summary>
    public RedshiftTable Density(Distances distances)
    {
        double mean = MeanOf(z => z), spread = Math.Sqrt(MeanOf(z => (z - mean) * (z - mean)));
        double width = Math.Max(2 * step, Bandwidth * spread * Math.Pow(Math.Pow(weights.Sum(), 2) / squares, -0.2));

        // A gap narrower than the kernel, between the last random and the end of the range, is chance.
        double low = Lowest - zMin < width ? zMin : Lowest, high = zMax - Highest < width ? zMax : Highest;
        double[] edges = [.. Enumerable.Range(0, Bins + 1).Select(edge => Math.Clamp(zMin + (edge * step), low, high))];
        double[] volumes =
            [.. edges.Zip(edges.Skip(1), (near, far) => (Math.Pow(distances.At(far), 3) - Math.Pow(distances.At(near), 3)) / 3)];
        double[] corners = [.. Enumerable.Range(0, Corners).Select(corner => double.Lerp(low, high, corner / (Corners - 1.0)))];
        return new(corners, [.. corners.Select(z => FitAt(z, width, volumes))]);
    }

    private double FitAt(double redshift, double width, double[] volumes)
    {
        double volume = 0, first = 0, second = 0, weight = 0, moment = 0;
        for (int bin = 0; bin < Bins; bin++)
        {
            double offset = (zMin + ((bin + 0.5) * step) - redshift) / width, kernel = Math.Exp(-offset * offset / 2);
            volume += kernel * volumes[bin];
            first += kernel * volumes[bin] * offset;
            second += kernel * volumes[bin] * offset * offset;
            weight += kernel * weights[bin];
            moment += kernel * weights[bin] * offset;
        }

        return Math.Max(0, ((second * weight) - (first * moment)) / ((volume * second) - (first * first)));
    }
}
