namespace CovFlow.Campaigns;

/// <summary>The <c>[distribution]</c> section: the one-point distribution of the density.</summary>
public sealed record DistributionSettings
{
    /// <summary>By default <see cref="DistributionKind.Lognormal"/>, or what <see cref="Custom"/> or a cloned field implies.</summary>
    public DistributionKind? Kind { get; init; }

    /// <summary>The degrees of freedom of χ² and χ.</summary>
    [Range(Min = 0.05, Max = 1e6)]
    public double? Degrees { get; init; }

    /// <summary>The family's shape parameter.</summary>
    [Range(Min = -1e6, Max = 1e6)]
    public double? Shape { get; init; }

    /// <summary>The exponent p of the generalised gamma, x^(shape − 1) exp(−xᵖ).</summary>
    [Range(Min = 0.2, Max = 50)]
    public double? Power { get; init; }

    /// <summary>The skewness of ln(1 + δ) in the Edgeworth expansion.</summary>
    [Range(Min = -2, Max = 2)]
    public double? Skewness { get; init; }

    /// <summary>The excess kurtosis of ln(1 + δ). Without it the expansion stops at the skewness.</summary>
    [Range(Min = -2, Max = 6)]
    public double? Kurtosis { get; init; }

    /// <summary>A table, or a field as .npy, FITS or HDF5.</summary>
    [InputFile]
    public string? File { get; init; }

    /// <summary>The table's column of probabilities, by name or by number from 1, where it has several.</summary>
    public string? Column { get; init; }

    /// <summary>What the table's two columns are; by default, what they look like.</summary>
    public TableForm? Form { get; init; }

    /// <summary>What the values of the table or field are; by default, δ unless the file shows otherwise.</summary>
    public DensityVariable? Variable { get; init; }

    /// <summary>
    /// How a distribution's own variance is reconciled with the spectrum's. By default it is rescaled, a
    /// clone's is filtered, and a custom distribution is stretched.
    /// </summary>
    public Reconciliation? Reconcile { get; init; }

    /// <summary>A distribution given in code.</summary>
    [CodeOnly]
    public CustomDistribution? Custom { get; init; }
}

/// <summary>A family of one-point distributions. Named ones are shifted to zero mean and scaled to the spectrum's cell variance.</summary>
public enum DistributionKind
{
    /// <summary>ln(1 + δ) is Gaussian. With a shape s, it is instead exp(s u) scaled like any other family.</summary>
    Lognormal,

    Gaussian,
    Uniform,
    Laplace,

    /// <summary>F(x) = xᵖ/(1 + xᵖ), with shape p above 2.</summary>
    LogLogistic,

    ChiSquared,
    Chi,
    Rayleigh,
    Maxwell,
    Gamma,
    Exponential,
    Erlang,
    Weibull,
    Nakagami,
    GeneralisedGamma,

    /// <summary>exp(−|x|ᵖ), with shape p.</summary>
    GeneralisedError,

    SkewNormal,

    /// <summary>x³/(eˣ − 1).</summary>
    Planck,

    /// <summary>ln(1 + δ) is a Gaussian with an Edgeworth expansion (Kitaura 2012).</summary>
    Edgeworth,

    /// <summary>From a text file.</summary>
    Table,

    /// <summary>That of the cells of a field, as .npy, FITS or HDF5.</summary>
    Field,

    /// <summary>From <see cref="DistributionSettings.Custom"/>.</summary>
    Custom,

    /// <summary>A generalised gamma with the tail that gravity gives, which a pilot run finds for the campaign's cosmology.</summary>
    Gravity,
}

/// <summary>What gives way when a distribution and a spectrum have different variances.</summary>
public enum Reconciliation
{
    /// <summary>The spectrum is multiplied by a constant.</summary>
    Rescale,

    /// <summary>The spectrum is multiplied by exp(−k²R²), which leaves large scales alone.</summary>
    Filter,

    /// <summary>The distribution is stretched, as a named family is.</summary>
    Stretch,
}
