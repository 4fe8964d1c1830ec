using System.Numerics.Tensors;
using MathNet.Numerics;

namespace CovFlow.Models;

/// <summary>δ = exp(ν − σ²/2) − 1, for which ξ_δ = exp(ξ_ν) − 1 (Coles &amp; Jones 1991; Baratta et al. 2020, Eqs. 4 to 6).</summary>
internal sealed class LognormalDistribution : Distribution
{
    public override IEnumerable<double> Fingerprint => [1];

    public override LocalMap WithVariance(double variance) => new ExponentialMap(SpecialFunctions.Log1p(variance));

    public override LocalMap FromGaussian(double gaussianVariance) => new ExponentialMap(gaussianVariance);
}

internal sealed class ExponentialMap(double gaussianVariance) : LocalMap
{
    private readonly double v = SpecialFunctions.Expm1(gaussianVariance);

    public override double GaussianVariance => gaussianVariance;

    public override Moments Moments => new(v, (v + 3) * Math.Sqrt(v), v * (16 + (v * (15 + (v * (6 + v))))));

    public override double At(double deviate) => SpecialFunctions.Expm1((Math.Sqrt(gaussianVariance) * deviate) - (gaussianVariance / 2));

    public override double Hermite(int order) =>
        order == 0 ? 0 : Math.Pow(gaussianVariance, order / 2.0) / SpecialFunctions.Factorial(order);

    public override void ToFieldCorrelation(Span<double> correlations) => TensorPrimitives.ExpM1(correlations, correlations);

    public override void ToGaussianCorrelation(Span<double> correlations)
    {
        // Perfectly anticorrelated ν, with ξ_ν = −σ², gives the lowest ξ_δ that there is.
        TensorPrimitives.Max(correlations, -v / (1 + v), correlations);
        TensorPrimitives.LogP1(correlations, correlations);
    }
}
