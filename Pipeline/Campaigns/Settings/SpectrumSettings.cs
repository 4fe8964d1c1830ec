namespace CovFlow.Campaigns;

/// <summary>The <c>[spectrum]</c> section: the power spectrum, and what is done to it before fields are drawn.</summary>
public sealed record SpectrumSettings
{
    /// <summary>
    /// A table of k and P(k), a CosmoSIS folder, or an .npy array of P on the grid's modes. With no source, Eisenstein &amp; Hu's.
    /// </summary>
    [InputFile]
    public string? File { get; init; }

    /// <summary>The table's column of P, by name or by number from 1. By default, the one that its header names.</summary>
    public string? Column { get; init; }

    public PowerLawSettings? PowerLaw { get; init; }

    /// <summary>
    /// A density field (.npy, FITS or HDF5) on the campaign's grid, whose spectrum and distribution the mocks are to have.
    /// </summary>
    [InputFile, Named("clone")]
    public string? ClonedField { get; init; }

    /// <summary>The epoch of the table; by default, the one that its header gives, or else 0.</summary>
    [Range(Min = 0, Max = 1000)]
    public double? Redshift { get; init; }

    /// <summary>How a linear spectrum is made non-linear at the campaign's redshift, before bias and smoothing.</summary>
    public NonlinearModel Nonlinear { get; init; }

    /// <summary>The linear bias b: the spectrum is multiplied by b².</summary>
    [Range(Above = 0)]
    public double Bias { get; init; } = 1;

    /// <summary>R in P·exp(−k²R²), in Mpc/h.</summary>
    [Range(Min = 0)]
    public double Smoothing { get; init; }

    /// <summary>The spectrum that the mocks are made to have.</summary>
    public SpectrumTarget Target { get; init; } = SpectrumTarget.Table;

    /// <summary>How far the alias sum reaches on each axis: 0, 1 and 2 give 1, 27 and 125 terms.</summary>
    [Range(Min = 0, Max = 2)]
    public int AliasOrder { get; init; } = 2;

    /// <summary>The units of the table.</summary>
    public WavenumberUnits Units { get; init; } = WavenumberUnits.HPerMpc;

    /// <summary>The Fourier convention of the table.</summary>
    public PowerConvention Convention { get; init; } = PowerConvention.Class;
}

/// <summary>The ways to make a linear spectrum non-linear.</summary>
public enum NonlinearModel
{
    /// <summary>The spectrum is used as it is.</summary>
    None,

    /// <summary>The fit of Takahashi et al. (2012).</summary>
    Halofit,
}

/// <summary>P = amplitude · k^index, with k in h/Mpc and P in (Mpc/h)³.</summary>
public sealed record PowerLawSettings
{
    [Range(Above = 0)]
    public required double Amplitude { get; init; }

    [Range(Min = -10, Max = 10)]
    public required double Index { get; init; }

    /// <summary>Whether P is 0 beyond the Nyquist frequency.</summary>
    public bool Cutoff { get; init; }
}

/// <summary>The spectrum that the mocks are made to have.</summary>
public enum SpectrumTarget
{
    /// <summary>The objects, or the grid if there are none, get the table's own P(k) up to the Nyquist frequency.</summary>
    Table,

    /// <summary>The grid gets the table plus its aliases (Baratta et al. 2020).</summary>
    Aliased,
}
