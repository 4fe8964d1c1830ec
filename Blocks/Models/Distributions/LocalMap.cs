namespace CovFlow.Models;

/// <summary>The mean-free moments of a density contrast.</summary>
internal readonly record struct Moments(double Variance, double Skewness, double ExcessKurtosis);

/// <summary>A rising transform δ = L(ν) of a Gaussian field, with the map that it makes of correlations.</summary>
/// <remarks>The variance of ν is always the ensemble's, and never a realisation's own.</remarks>
internal abstract class LocalMap
{
    public abstract double GaussianVariance { get; }

    public abstract Moments Moments { get; }

    /// <summary>dξ_δ/dξ_ν at 0: the share of the Gaussian power that passes straight into the field's.</summary>
    public double Slope => Hermite(1) * Hermite(1) / GaussianVariance;

    /// <summary>The least δ that a field takes, in practice.</summary>
    public double Lowest => At(-QuantileTable.Reach);

    /// <summary>δ where ν is this many standard deviations.</summary>
    public abstract double At(double deviate);

    /// <summary>cₙ in δ = Σ cₙ Hₙ(ν/σ) (Baratta et al. 2020, Eq. 18).</summary>
    public abstract double Hermite(int order);

    /// <summary>Replaces correlations of ν with those of δ.</summary>
    public abstract void ToFieldCorrelation(Span<double> correlations);

    /// <summary>Replaces correlations of δ with those of ν. One too negative for L is met as nearly as can be.</summary>
    public abstract void ToGaussianCorrelation(Span<double> correlations);

    /// <summary>The probability that δ is below the value.</summary>
    public double ShareBelow(double value)
    {
        double low = -40, high = 40;
        for (int step = 0; step < 60; step++)
        {
            double middle = (low + high) / 2;
            (low, high) = At(middle) < value ? (middle, high) : (low, middle);
        }

        return StandardNormal.Below(low);
    }
}
