namespace CovFlow.Campaigns;

/// <summary>The <c>[bins]</c> section: the bins low ≤ k &lt; high of every 3-D power spectrum, in h/Mpc.</summary>
public sealed record BinSettings
{
    /// <summary>The first edge; by default 0 if there is a <see cref="Width"/>, and otherwise half the fundamental.</summary>
    [Named("k_min"), Range(Min = 0)]
    public double? KMin { get; init; }

    /// <summary>No bin passes this; by default, the Nyquist frequency of the grid or mesh that is measured.</summary>
    [Named("k_max"), Range(Above = 0)]
    public double? KMax { get; init; }

    /// <summary>By default, the fundamental 2π/L.</summary>
    [Range(Above = 0)]
    public double? Width { get; init; }

    /// <summary>Rising edges, in place of the other three.</summary>
    [Range(Min = 0)]
    public IReadOnlyList<double>? Edges { get; init; }
}
