namespace CovFlow.Models;

/// <summary>One shape, stretched to any variance.</summary>
/// <param name="keepsVariance">Whether only the shape's own variance will do in the end. The solvers still treat it as free.</param>
internal sealed class ScaledDistribution(QuantileTable shape, bool keepsVariance = false) : Distribution
{
    private readonly Lazy<MehlerSeries> series = new(() => new MehlerSeries(shape));

    public override IEnumerable<double> Fingerprint => [2, OwnVariance ?? 0, .. shape.Values];

    public override double? OwnVariance => keepsVariance ? shape.Moments.Variance : null;

    public override LocalMap WithVariance(double variance) => new TabulatedMap(shape.Standardised(variance), series.Value, variance);
}
