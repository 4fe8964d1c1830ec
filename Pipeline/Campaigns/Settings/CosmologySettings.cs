namespace CovFlow.Campaigns;

/// <summary>The <c>[cosmology]</c> section: a flat universe whose dark energy has w = w0 + wa (1 − a).</summary>
public sealed record CosmologySettings
{
    /// <summary>The density of all matter today, over the critical density.</summary>
    [Range(Above = 0, Max = 1)]
    public double OmegaM { get; init; } = 0.32;

    /// <summary>The density of baryons today, over the critical density.</summary>
    [Range(Min = 0, Max = 1)]
    public double OmegaB { get; init; } = 0.05;

    /// <summary>The Hubble constant, in units of 100 km/s/Mpc.</summary>
    [Range(Above = 0, Max = 2)]
    public double H { get; init; } = 0.67;

    /// <summary>The index of the primordial spectrum.</summary>
    public double NS { get; init; } = 0.96;

    /// <summary>The rms of the linear density contrast today, in spheres of radius 8 Mpc/h.</summary>
    [Named("sigma_8"), Range(Above = 0)]
    public double Sigma8 { get; init; } = 0.830174;

    /// <summary>The equation of state of dark energy today.</summary>
    public double W0 { get; init; } = -1;

    /// <summary>The slope of the equation of state, −dw/da.</summary>
    public double Wa { get; init; }

    internal Cosmology ToModel() => new(OmegaM, OmegaB, H, NS, Sigma8, W0, Wa);
}
