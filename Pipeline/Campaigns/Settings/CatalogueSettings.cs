namespace CovFlow.Campaigns;

/// <summary>The <c>[catalogue]</c> section: objects drawn from each field by Poisson sampling.</summary>
public sealed record CatalogueSettings
{
    /// <summary>The mean number density, in (h/Mpc)³. Only a cone with randoms or a table of n(z) may go without.</summary>
    [Range(Above = 0)]
    public double? Density { get; init; }

    /// <summary>How the density varies between nodes.</summary>
    public Interpolation Interpolation { get; init; } = Interpolation.Trilinear;

    /// <summary>Whether a distribution that goes below δ = −1 is cut off there, and renormalised, rather than refused.</summary>
    public bool Clip { get; init; }
}

/// <summary>How the density varies between the nodes of the grid.</summary>
public enum Interpolation
{
    /// <summary>Linear along each axis.</summary>
    Trilinear,

    /// <summary>Constant in the cell around each node.</summary>
    [Named("tophat")]
    TopHat,
}
