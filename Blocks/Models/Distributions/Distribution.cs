namespace CovFlow.Models;

/// <summary>The mean-free moments of a density contrast.</summary>
internal readonly record struct Moments(double Variance, double Skewness, double ExcessKurtosis);

/// <summary>A one-point distribution, as a local transform δ = L(ν) of a Gaussian field, with the map that L makes of correlations.</summary>
/// <remarks>The transform may depend on the Gaussian field's variance, which is always the ensemble's and never a realisation's own.</remarks>
internal abstract class Distribution
{
    /// <summary>Replaces correlations of ν, whose variance is given, with those of δ.</summary>
    public abstract void ToFieldCorrelation(Span<double> correlations, double gaussianVariance);

    /// <summary>Replaces correlations of δ, whose variance is given, with those of ν. One too negative for L is met as nearly as can be.</summary>
    public abstract void ToGaussianCorrelation(Span<double> correlations, double fieldVariance);

    public abstract Moments MomentsAt(double gaussianVariance);
}
