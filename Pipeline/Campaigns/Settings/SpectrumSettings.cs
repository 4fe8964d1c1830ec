namespace CovFlow.Campaigns;

/// <summary>The <c>[spectrum]</c> section: the power spectrum, and what is done to it before fields are drawn.</summary>
public sealed record SpectrumSettings
{
    /// <summary>A table of k and P(k), or a CosmoSIS folder.</summary>
    [InputFile]
    public string? File { get; init; }

    /// <summary>The epoch of the table; by default, the one that its header gives, or else 0.</summary>
    [Range(Min = 0)]
    public double? Redshift { get; init; }

    /// <summary>The linear bias b: the spectrum is multiplied by b².</summary>
    [Range(Above = 0)]
    public double Bias { get; init; } = 1;

    /// <summary>R in P·exp(−k²R²), in Mpc/h.</summary>
    [Range(Min = 0)]
    public double Smoothing { get; init; }

    /// <summary>The spectrum that the mocks are made to have.</summary>
    public SpectrumTarget Target { get; init; } = SpectrumTarget.Aliased;

    /// <summary>How far the alias sum reaches on each axis: 0, 1 and 2 give 1, 27 and 125 terms.</summary>
    [Range(Min = 0, Max = 2)]
    public int AliasOrder { get; init; } = 2;

    /// <summary>The units of the table.</summary>
    public WavenumberUnits Units { get; init; } = WavenumberUnits.HPerMpc;

    /// <summary>The Fourier convention of the table.</summary>
    public PowerConvention Convention { get; init; } = PowerConvention.Class;
}

/// <summary>The spectrum that the mocks are made to have.</summary>
public enum SpectrumTarget
{
    /// <summary>The grid gets the table plus its aliases (Baratta et al. 2020).</summary>
    Aliased,
}

/// <summary>The units of a table of k and P(k).</summary>
public enum WavenumberUnits
{
    /// <summary>k in h/Mpc and P in (Mpc/h)³.</summary>
    [Named("h/Mpc")]
    HPerMpc,

    /// <summary>k in 1/Mpc and P in Mpc³.</summary>
    [Named("1/Mpc")]
    PerMpc,
}

/// <summary>The Fourier convention of a table of P(k).</summary>
public enum PowerConvention
{
    /// <summary>As CLASS and CAMB write it: shot noise is 1/n̄.</summary>
    Class,

    /// <summary>As COVMOS writes it: the table holds P/(2π)³.</summary>
    Covmos,
}
