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
        double least = (Math.Log(Math.Min(1, variance)) / 2) - 3, greatest = Math.Log(greatestStretch);
        double logStretch = variance >= GreatestVariance ? greatest : Brent.FindRoot(Excess, least, greatest, 1e-9, 200);
        QuantileTable table = Stretched(Math.Exp(logStretch));
        return new TabulatedMap(table, new MehlerSeries(table), variance);

        double Excess(double trial) => Math.Log(Stretched(Math.Exp(trial)).Moments.Variance / variance);
    }

    private QuantileTable Stretched(double stretch) => shape.Select(x => density(stretch * x)).AsContrast();
}
