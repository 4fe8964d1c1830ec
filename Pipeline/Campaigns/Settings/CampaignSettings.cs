namespace CovFlow.Campaigns;

/// <summary>Everything that defines a campaign. It mirrors the campaign file, where the names are in snake_case.</summary>
public sealed record CampaignSettings
{
    /// <summary>A label for the campaign.</summary>
    [Bookkeeping]
    public string? Name { get; init; }

    /// <summary>How many mock universes to make.</summary>
    [Bookkeeping, Range(Min = 1, Max = 1e9)]
    public long Realisations { get; init; } = 1000;

    /// <summary>The key of the random streams. Different seeds share nothing.</summary>
    [Range(Min = 0)]
    public long Seed { get; init; } = 1;

    /// <summary>The epoch to simulate; by default, that of the spectrum.</summary>
    [Range(Min = 0, Max = 1000)]
    public double? Redshift { get; init; }

    /// <summary>The statistics to measure; by default, the power spectrum of what the campaign makes.</summary>
    public IReadOnlyList<string>? Statistics { get; init; }

    /// <summary>The periodic box and its grid.</summary>
    public required GridSettings Grid { get; init; }

    /// <summary>The background cosmology.</summary>
    public CosmologySettings Cosmology { get; init; } = new();

    /// <summary>The power spectrum to reproduce.</summary>
    public SpectrumSettings Spectrum { get; init; } = new();

    /// <summary>The one-point distribution of the density.</summary>
    public DistributionSettings Distribution { get; init; } = new();

    /// <summary>How the spectrum of the Gaussian field is found.</summary>
    public SolverSettings Solver { get; init; } = new();

    /// <summary>The objects drawn from each field; null for a campaign of fields alone.</summary>
    public CatalogueSettings? Catalogue { get; init; }

    /// <summary>One or more populations of galaxies, in place of <see cref="Catalogue"/>.</summary>
    public IReadOnlyList<TracerSettings>? Tracers { get; init; }

    /// <summary>The part of the box that an observer sees; null for a campaign of whole boxes.</summary>
    public LightConeSettings? LightCone { get; init; }

    /// <summary>Particles moved by a Lagrangian scheme, in place of objects drawn from a density.</summary>
    public LagrangianSettings? Lagrangian { get; init; }

    /// <summary>Null for objects at rest.</summary>
    public VelocitySettings? Velocities { get; init; }

    public ModeSettings Modes { get; init; } = new();

    /// <summary>The bins of every 3-D power spectrum; null for shells a fundamental wide.</summary>
    public BinSettings? Bins { get; init; }

    public CorrelationSettings Correlation { get; init; } = new();

    public AngularPowerSettings AngularPower { get; init; } = new();

    /// <summary>How the power spectrum of the objects is measured.</summary>
    public CataloguePowerSettings CataloguePower { get; init; } = new();

    public SurveyPowerSettings SurveyPower { get; init; } = new();

    public FieldPowerSettings FieldPower { get; init; } = new();

    public HistogramSettings Histogram { get; init; } = new();

    public BispectrumSettings Bispectrum { get; init; } = new();

    public EdgeworthSettings Edgeworth { get; init; } = new();

    /// <summary>A precision at which to stop short of <see cref="Realisations"/>.</summary>
    [Bookkeeping]
    public ConvergenceSettings Convergence { get; init; } = new();

    /// <summary>A host's own statistics, which are measured after the named ones.</summary>
    [CodeOnly]
    public IReadOnlyList<CustomStatistic> CustomStatistics { get; init; } = [];

    /// <summary>Which fields and catalogues are kept.</summary>
    [Bookkeeping]
    public OutputSettings Output { get; init; } = new();

    /// <summary>Whether the objects have velocities. Galaxies that move with the matter always do, as do a cone's particles.</summary>
    internal bool HasVelocities =>
        Velocities is not null
        || (Lagrangian is not null && (Tracers is not null || LightCone is not null))
        || Tracers?.Any(tracer => tracer?.Dispersion is not null) == true;
}
