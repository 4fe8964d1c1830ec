namespace CovFlow.Campaigns;

/// <summary>The <c>[distribution]</c> section: the one-point distribution of the density.</summary>
public sealed record DistributionSettings
{
    /// <summary>The family of the distribution.</summary>
    public DistributionKind Kind { get; init; } = DistributionKind.Lognormal;
}

/// <summary>A family of one-point distributions.</summary>
public enum DistributionKind
{
    /// <summary>ln(1 + δ) is Gaussian.</summary>
    Lognormal,

    /// <summary>δ is Gaussian.</summary>
    Gaussian,
}
