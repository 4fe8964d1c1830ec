namespace CovFlow.Models;

/// <summary>δ = ν.</summary>
internal sealed class GaussianDistribution : Distribution
{
    public override IEnumerable<double> Fingerprint => [0];

    public override LocalMap WithVariance(double variance) => new IdentityMap(variance);
}

internal sealed class IdentityMap(double variance) : LocalMap
{
    public override double GaussianVariance => variance;

    public override Moments Moments => new(variance, 0, 0);

    public override double At(double deviate) => Math.Sqrt(variance) * deviate;

    public override double Hermite(int order) => order == 1 ? Math.Sqrt(variance) : 0;

    public override void ToFieldCorrelation(Span<double> correlations)
    {
    }

    public override void ToGaussianCorrelation(Span<double> correlations)
    {
    }
}
