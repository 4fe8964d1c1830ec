using MathNet.Numerics.RootFinding;

namespace CovFlow.Models;

/// <summary>
/// The contrast of a density ρ = f(s·x), for x of a fixed shape. Its own shape changes with the stretch s, which the variance sets.
/// </summary>
internal sealed class DensityDistribution : Distribution
{
    private readonly QuantileTable shape;
    private readonly Func<double, double> density;
    private readonly double greatestStretch;

    private DensityDistribution(QuantileTable shape, Func<double, double> density, double greatestStretch) =>
        (this.shape, this.density, this.greatestStretch) = (shape, density, greatestStretch);

    public override IEnumerable<double> Fingerprint => [3, density(-0.5), .. shape.Values];

    /// <summary>No stretch gives more variance than this.</summary>
    public double GreatestVariance => Stretched(greatestStretch).Moments.Variance;

    /// <summary>ln ρ has the shape: the lognormal and its Edgeworth expansions.</summary>
    public static DensityDistribution Exponential(QuantileTable shape) => new(shape, Math.Exp, 4);

    /// <summary>δ has the shape, but for what would fall below −1.</summary>
    public static DensityDistribution Clipped(QuantileTable shape) => new(shape.Standardised(1), x => Math.Max(0, 1 + x), 1e3);

    public override LocalMap WithVariance(double variance)
    {
        double logStretch = variance >= GreatestVariance ? Math.Log(greatestStretch) : Brent.FindRoot(
            logS => Math.Log(Stretched(Math.Exp(logS)).Moments.Variance / variance), Math.Log(Math.Min(1, variance)) / 2 - 3,
            Math.Log(greatestStretch), 1e-9, 200);
        QuantileTable table = Stretched(Math.Exp(logStretch));
        return new TabulatedMap(table, new MehlerSeries(table), variance);
    }

    private QuantileTable Stretched(double stretch) => shape.Select(x => density(stretch * x)).AsContrast();
}
