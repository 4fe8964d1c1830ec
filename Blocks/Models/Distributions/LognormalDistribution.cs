using System.Numerics.Tensors;

namespace CovFlow.Models;

/// <summary>δ = exp(ν − σ²/2) − 1, for which ξ_δ = exp(ξ_ν) − 1 (Coles &amp; Jones 1991; Baratta et al. 2020, Eqs. 4 to 6).</summary>
internal sealed class LognormalDistribution : Distribution
{
    public override void ToFieldCorrelation(Span<double> correlations, double gaussianVariance) => TensorPrimitives.ExpM1(correlations, correlations);

    public override void ToGaussianCorrelation(Span<double> correlations, double fieldVariance)
    {
        // Perfectly anticorrelated ν, with ξ_ν = −σ², gives the lowest ξ_δ that there is.
        TensorPrimitives.Max(correlations, -fieldVariance / (1 + fieldVariance), correlations);
        TensorPrimitives.LogP1(correlations, correlations);
    }

    public override Moments MomentsAt(double gaussianVariance)
    {
        double v = MathNet.Numerics.SpecialFunctions.Expm1(gaussianVariance);
        return new(v, (v + 3) * Math.Sqrt(v), v * (16 + (v * (15 + (v * (6 + v))))));
    }
}
