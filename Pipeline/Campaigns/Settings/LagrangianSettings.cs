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

    /// <summary>For <see cref="LagrangianScheme.ParticleMesh"/>: the number of time steps.</summary>
    [Range(Min = 1, Max = 1000)]
    public int Steps { get; init; } = GravitatingLattice.UsualSteps;

    /// <summary>For <see cref="LagrangianScheme.ParticleMesh"/>: the cells of the force mesh along one particle spacing.</summary>
    [Range(Min = 1, Max = 4)]
    public int ForceMesh { get; init; } = GravitatingLattice.UsualRefinement;
}

/// <summary>The schemes of Tosone et al. (2020, §4), and a particle-mesh solver.</summary>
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

    /// <summary>Gravity itself, solved on a mesh in a few time steps.</summary>
    [Named("pm")]
    ParticleMesh,
}
