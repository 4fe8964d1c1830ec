namespace CovFlow.Campaigns;

/// <summary>
/// The <c>[lagrangian]</c> section: one particle a node, moved by the displacement that a scheme makes of the linear field.
/// </summary>
public sealed record LagrangianSettings
{
    public required LagrangianScheme Scheme { get; init; }

    /// <summary>An .npy linear field, scaled to z = 0, in place of a drawn one.</summary>
    [InputFile]
    public string? Initial { get; init; }

    /// <summary>
    /// For <see cref="LagrangianScheme.Itam"/>: an N-body run's displacements at the campaign's redshift, as .npy in Mpc/h.
    /// </summary>
    [InputFile]
    public string? Displacements { get; init; }

    /// <summary>
    /// For <see cref="LagrangianScheme.Alpt"/>: the radius of the Gaussian that parts large scales from small; 4 Mpc/h by default.
    /// </summary>
    [Range(Above = 0)]
    public double? Smoothing { get; init; }
}

/// <summary>The schemes of Tosone et al. (2020, §4).</summary>
public enum LagrangianScheme
{
    Zeldovich,

    [Named("2lpt")]
    SecondOrder,

    /// <summary>Spherical collapse.</summary>
    Spherical,

    /// <summary>Second order on large scales, and spherical collapse on small ones.</summary>
    Alpt,

    /// <summary>Spherical collapse, tested on every scale.</summary>
    Muscle,

    /// <summary>A divergence with the distribution and spectrum of an N-body run's.</summary>
    Itam,
}

/// <summary>The <c>[velocities]</c> section. Lagrangian particles get their scheme's own velocities, and take none of its keys.</summary>
public sealed record VelocitySettings
{
    public VelocityModel Model { get; init; } = VelocityModel.Linear;

    /// <summary>A table of P_θθ, for θ = −∇·v/(aH), in place of f² times the unbiased spectrum.</summary>
    [InputFile]
    public string? File { get; init; }

    /// <summary>α in the random part's variance, β (1 + δ)^α.</summary>
    [Range(Min = 0, Max = 2)]
    public double? Alpha { get; init; }

    /// <summary>The rms of one component of the whole velocity, over objects, in km/s. It sets β.</summary>
    [Range(Above = 0, Max = 1e4)]
    public double? Rms { get; init; }
}

/// <summary>The velocity models of Baratta et al. (2023).</summary>
public enum VelocityModel
{
    /// <summary>The linear flow of the density's own modes.</summary>
    Linear,

    /// <summary>That, plus a random part that grows with the density.</summary>
    Dispersion,
}

/// <summary>
/// The <c>[modes]</c> section: draws that lower the noise of the mean (Angulo &amp; Pontzen 2016). They do not give a covariance.
/// </summary>
public sealed record ModeSettings
{
    /// <summary>Gives every Gaussian mode its rms amplitude.</summary>
    public bool FixedAmplitude { get; init; }

    /// <summary>Gives each odd realisation the modes of the one before, with the opposite sign.</summary>
    public bool Paired { get; init; }
}
