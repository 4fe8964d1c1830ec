namespace CovFlow.Campaigns;

/// <summary>One <c>[[tracers]]</c> table: a population of galaxies, with its own density, bias and random numbers.</summary>
public sealed record TracerSettings
{
    /// <summary>Letters, digits, '_' and '-'. It names the tracer's kept files; by default, tracer0, tracer1 and so on.</summary>
    public string? Name { get; init; }

    /// <summary>The mean number density, in (h/Mpc)³. Only a cone with randoms or a table of n(z) may go without.</summary>
    [Range(Above = 0)]
    public double? Density { get; init; }

    /// <summary>The bias on large scales; 1 by default.</summary>
    [Range(Above = 0, Max = 20)]
    public double? Bias { get; init; }

    /// <summary>The rms of one component of a random velocity, in km/s.</summary>
    [Range(Min = 0, Max = 1e4)]
    public double? Dispersion { get; init; }

    /// <summary>With <c>[lagrangian]</c>: the random velocity's tail. It is exponential at 1, the default, and heavier above.</summary>
    [Range(Min = 0.3, Max = 3)]
    public double? DispersionTail { get; init; }

    /// <summary>With <c>[lagrangian]</c>: what the velocity of the matter is multiplied by; 1 by default.</summary>
    [Range(Min = 0.5, Max = 1.5)]
    public double? VelocityBias { get; init; }

    /// <summary>With <c>[lagrangian]</c>: rising wavenumbers in h/Mpc, at which <see cref="ScaleBias"/> is given.</summary>
    [Range(Above = 0)]
    public IReadOnlyList<double>? ScaleK { get; init; }

    /// <summary>The linear bias at each of <see cref="ScaleK"/>, as a fit reports it.</summary>
    [Range(Min = -100, Max = 100)]
    public IReadOnlyList<double>? ScaleBias { get; init; }

    /// <summary>With <c>[lagrangian]</c>: a table of k, P₀ and perhaps P₂, to which the bias and the dispersion are fitted.</summary>
    [InputFile]
    public string? Fit { get; init; }

    /// <summary>The greatest k that is fitted, in h/Mpc.</summary>
    [Range(Above = 0)]
    public double? FitKMax { get; init; }

    /// <summary>In a cone: whether <see cref="Fit"/> has the survey's window in it. By default it has, unless it is of a box.</summary>
    public bool? FitWindow { get; init; }

    /// <summary>For a tracer of a transformed field: how its density varies between nodes.</summary>
    public Interpolation Interpolation { get; init; } = Interpolation.Trilinear;

    /// <summary>In a cone: its own <see cref="LightConeSettings.Nz"/>.</summary>
    [InputFile]
    public string? Nz { get; init; }

    /// <summary>In a cone: its own <see cref="LightConeSettings.NzColumn"/>.</summary>
    public string? NzColumn { get; init; }

    /// <summary>In a cone: its own <see cref="LightConeSettings.NzUnits"/>.</summary>
    public NzUnits? NzUnits { get; init; }

    /// <summary>In a cone: its own <see cref="LightConeSettings.Bz"/>, which multiplies <see cref="Bias"/>.</summary>
    [InputFile]
    public string? Bz { get; init; }

    /// <summary>In a cone: its own <see cref="LightConeSettings.BzColumn"/>.</summary>
    public string? BzColumn { get; init; }

    /// <summary>In a cone: its own <see cref="LightConeSettings.PhotoZ"/>.</summary>
    [Range(Min = 0, Max = 1)]
    public double? PhotoZ { get; init; }

    /// <summary>In a cone: its own <see cref="LightConeSettings.Mask"/>.</summary>
    [InputFile]
    public string? Mask { get; init; }

    /// <summary>In a cone: its own <see cref="LightConeSettings.MaskColumn"/>.</summary>
    public string? MaskColumn { get; init; }

    /// <summary>In a cone: its own <see cref="LightConeSettings.Randoms"/>, in place of the cone's mask, randoms and n(z).</summary>
    [InputFile]
    public string? Randoms { get; init; }

    /// <summary>The name of the tracer whose table has this number.</summary>
    internal string NameAt(int index) => Name ?? $"tracer{SettingTable.NameOf(index)}";
}
