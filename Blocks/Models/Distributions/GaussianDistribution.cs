namespace CovFlow.Models;

/// <summary>δ = ν.</summary>
internal sealed class GaussianDistribution : Distribution
{
    public override void ToFieldCorrelation(Span<double> correlations, double gaussianVariance)
    {
    }

    public override void ToGaussianCorrelation(Span<double> correlations, double fieldVariance)
    {
    }

    public override Moments MomentsAt(double gaussianVariance) => new(gaussianVariance, 0, 0);
}
