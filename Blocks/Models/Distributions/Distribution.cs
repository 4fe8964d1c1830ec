namespace CovFlow.Models;

/// <summary>A family of one-point distributions with zero mean, which has one member for each variance.</summary>
internal abstract class Distribution
{
    /// <summary>Numbers that tell this family from any other, for caches.</summary>
    public abstract IEnumerable<double> Fingerprint { get; }

    /// <summary>The variance of a user's own distribution, which the spectrum must then be reconciled with; null if it is free.</summary>
    public virtual double? OwnVariance => null;

    /// <param name="keepsVariance">Whether the shape is a contrast whose own variance must be kept.</param>
    /// <param name="clip">Whether to cut it off at δ = −1.</param>
    public static Distribution OfShape(QuantileTable shape, bool keepsVariance, bool clip)
    {
        if (!clip)
            return new ScaledDistribution(shape, keepsVariance);
        return keepsVariance
            ? new ScaledDistribution(shape.Select(delta => Math.Max(0, 1 + delta)).AsContrast(), keepsVariance)
            : DensityDistribution.Clipped(shape);
    }

    public abstract LocalMap WithVariance(double variance);

    /// <summary>
    /// The member that is made from a Gaussian field of this variance. Unless a family says otherwise, the two variances are equal.
    /// </summary>
    public virtual LocalMap FromGaussian(double gaussianVariance) => WithVariance(gaussianVariance);
}
