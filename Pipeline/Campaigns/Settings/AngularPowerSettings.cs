namespace CovFlow.Campaigns;

/// <summary>The <c>[angular_power]</c> section.</summary>
public sealed record AngularPowerSettings
{
    /// <summary>The resolution of the maps, a power of two; by default, the first that is not below lmax, up to 2048.</summary>
    [Range(Min = 1, Max = 4096)]
    public int? Nside { get; init; }

    /// <summary>By default, the grid's Nyquist frequency in the middle of the cone, but no more than 2·nside.</summary>
    [Range(Min = 2, Max = 8192)]
    public int? Lmax { get; init; }

    /// <summary>How many values of ℓ make a band.</summary>
    [Range(Min = 1, Max = 8192)]
    public int BinWidth { get; init; } = 1;

    /// <summary>The edges of the bins of observed redshift; by default, those of the cone.</summary>
    [Range(Min = -1, Max = 100)]
    public IReadOnlyList<double>? ZEdges { get; init; }

    internal MapResolution ToModel() => new(Nside, Lmax, BinWidth);
}
