namespace CovFlow.Campaigns;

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
    /// <summary>The linear velocities of the density's own modes.</summary>
    Linear,

    /// <summary>That, plus a random part that grows with the density.</summary>
    Dispersion,
}
