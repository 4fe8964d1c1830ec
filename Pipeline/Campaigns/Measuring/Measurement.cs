using System.Text.Json.Nodes;

namespace CovFlow.Campaigns;

/// <summary>A campaign's estimators, applied to a user's own field, catalogue or maps.</summary>
public sealed record Measurement
{
    /// <summary>A density contrast or a catalogue as .npy, FITS or HDF5, a catalogue as text, or HEALPix maps as FITS.</summary>
    public required string File { get; init; }

    /// <summary>A second field or catalogue, to compare the first with.</summary>
    public string? With { get; init; }

    /// <summary>The side of the periodic box, in Mpc/h. Maps need none.</summary>
    public double? Box { get; init; }

    /// <summary>The three sides of a cuboid, in place of <see cref="Box"/>.</summary>
    public IReadOnlyList<double>? BoxSides { get; init; }

    /// <summary>The box and the mesh in the form of a campaign's <c>[grid]</c>, in place of those.</summary>
    public GridSettings? Grid { get; init; }

    /// <summary>The randoms of a survey, whose galaxies <see cref="File"/> holds. The statistic is then <c>survey_power</c>.</summary>
    public string? Randoms { get; init; }

    /// <summary>The randoms' columns, if they differ from <see cref="Columns"/>.</summary>
    public IReadOnlyList<string>? RandomsColumns { get; init; }

    /// <summary>A light cone whose cosmology, box, redshift cuts, FKP weights and bins a survey is measured with. No fit is read.</summary>
    public CampaignSettings? Campaign { get; init; }

    /// <summary>The name or number of the campaign's tracer whose randoms are meant, where <see cref="Randoms"/> is null.</summary>
    public string? Tracer { get; init; }

    /// <summary>If given, a survey's FKP weights are made from n̄, and are not its files' own.</summary>
    public SurveyPowerSettings? SurveyPower { get; init; }

    /// <summary>The least redshift of a survey's galaxies and randoms that is kept.</summary>
    public double? ZMin { get; init; }

    /// <summary>The greatest.</summary>
    public double? ZMax { get; init; }

    /// <summary>By default, the power spectrum.</summary>
    public IReadOnlyList<string>? Statistics { get; init; }

    /// <summary>How a catalogue is measured. The mesh is 256³ by default.</summary>
    public CataloguePowerSettings CataloguePower { get; init; } = new();

    /// <summary>Whether a catalogue has Poisson shot noise subtracted. Particles that started on a lattice have none.</summary>
    public bool ShotNoise { get; init; } = true;

    /// <summary>The redshift of a catalogue with velocities, which move its objects along z by v_z/(aH) for redshift space.</summary>
    public double? Redshift { get; init; }

    /// <summary>The cosmology for a survey's distances, or for that aH, which a catalogue in its campaign's folder has already.</summary>
    public CosmologySettings? Cosmology { get; init; }

    /// <summary>Measures a catalogue's positions as they are, as when they are in redshift space already.</summary>
    public bool IgnoreVelocities { get; init; }

    /// <summary>A catalogue's columns by name or number, such as "x=Xc", "vz=7", "weight=A*B" or "weight=none".</summary>
    /// <remarks>For maps, each names a map to measure, and "mask=GAL070" picks the mask's.</remarks>
    public IReadOnlyList<string>? Columns { get; init; }

    /// <summary>The name or number of a FITS extension, or the path of an HDF5 group or dataset.</summary>
    public string? Table { get; init; }

    /// <summary>The unit of a catalogue's positions, such as "kpc/h", in place of its header's.</summary>
    public string? Unit { get; init; }

    /// <summary>The bins of every 3-D power spectrum; null for shells a fundamental wide.</summary>
    public BinSettings? Bins { get; init; }

    public HistogramSettings Histogram { get; init; } = new();

    public BispectrumSettings Bispectrum { get; init; } = new();

    public CorrelationSettings Correlation { get; init; } = new();

    public EdgeworthSettings Edgeworth { get; init; } = new();

    /// <summary>The lmax and band width for maps.</summary>
    public AngularPowerSettings AngularPower { get; init; } = new();

    /// <summary>Whether maps hold counts of objects, to be measured as a cone's are. Otherwise they are measured as they are.</summary>
    public bool Counts { get; init; }

    /// <summary>The HEALPix mask that those counts were seen through.</summary>
    public string? Mask { get; init; }

    /// <summary>Measures the file and, if the options name a folder, writes each statistic's summary there.</summary>
    /// <exception cref="InputException">The file or a setting is wrong.</exception>
    public MeasurementOutcome Run(RunOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new();
        List<CampaignMessage> messages = [];
        ResourcePlan.CheckThreads(options.Threads);
        using var team = new Team(options.Threads, cancellation: cancellation);
        if (Tracer is not null && Campaign is null)
            throw new InputException("--tracer picks one of a campaign's tracers. Give --campaign as well.");
        if (Randoms is not null || Campaign is not null)
            return RunSurvey(options, team, cancellation);
        if (Statistics?.Contains(Stages.Statistics.SurveyPower.Key) is true)
            throw new InputException("survey_power compares a survey's galaxies with its randoms. Give those with --randoms.");
        if (this is not { SurveyPower: null, ZMin: null, ZMax: null, RandomsColumns: null })
            throw new InputException("survey_power, light_cone and the randoms' columns are for a survey. Give its --randoms as well.");

        Measurement request = With is null ? this : ForComparison(With);
        using var first = new MeasuredFile(request, messages);
        using MeasuredFile? second = With is null ? null : new MeasuredFile(request with { File = With }, messages);
        if (second is not null && (first.Shells.Box != second.Shells.Box || first.IsMap || second.IsMap))
            throw new InputException($"{File} and {With} must both be fields or catalogues, on grids of one size, to be compared.");
        MemoryLimit.Find(options.MemoryBytes).Require(first.Bytes + (second?.Bytes ?? 0), $"Measuring {File}");

        using ResultsFolder? folder = options.Folder is null ? null : ResultsFolder.ClaimForMeasurement(options.Folder);
        RealisationResult result = first.Measure(team).ToResult();
        IReadOnlyList<StatisticLayout> layouts = first.Describe(team);
        if (second is not null)
        {
            var (layout, cross) = Comparison.Of(first, second, team);
            layouts = [layout];
            result = result with { Values = new Dictionary<string, ReadOnlyMemory<double>> { [layout.Name] = cross } };
        }

        if (folder is not null)
        {
            JsonObject run = MeasurementFiles.Describe(this, layouts, result, first.HubbleRate, messages);
            MeasurementFiles.Write(folder.Path, layouts, result, run);
        }

        return OutcomeOf(layouts, result, messages);
    }

    /// <summary>A campaign's settings that would measure the same way.</summary>
    internal CampaignSettings ToSettings(int size, double box)
    {
        SettingsValidator.ValidateSection(CataloguePower, "catalogue_power");
        var settings = new CampaignSettings
        {
            Grid = new() { Size = size, Box = box },
            CataloguePower = CataloguePower,
            AngularPower = AngularPower,
            Bins = Bins,
            Histogram = Histogram,
            Bispectrum = Bispectrum,
            Correlation = Correlation,
            Edgeworth = Edgeworth,
        };
        SettingsValidator.Validate(settings);
        return settings;
    }

    private static MeasurementOutcome OutcomeOf(
        IReadOnlyList<StatisticLayout> layouts, RealisationResult result, List<CampaignMessage> messages) =>
        new(result.Values, layouts.ToDictionary(layout => layout.Name, layout => layout.ColumnsByName()), result.Objects, messages);

    private MeasurementOutcome RunSurvey(RunOptions options, Team team, CancellationToken cancellation)
    {
        List<CampaignMessage> messages = [];
        using var survey = new MeasuredSurvey(this, messages, cancellation);
        MemoryLimit.Find(options.MemoryBytes).Require(survey.Bytes, $"Measuring {File}");
        using ResultsFolder? folder = options.Folder is null ? null : ResultsFolder.ClaimForMeasurement(options.Folder);
        var (layout, result) = survey.Measure(team);
        if (folder is not null)
        {
            JsonObject run = MeasurementFiles.Describe(this, [layout], result, hubbleRate: null, messages);
            survey.Describe(run);
            MeasurementFiles.Write(folder.Path, [layout], result, run);
        }

        return OutcomeOf([layout], result, messages);
    }

    /// <summary>A catalogue that is compared with a field takes that field's grid as its mesh.</summary>
    private Measurement ForComparison(string other)
    {
        if (Statistics is not (null or [Comparison.Key]))
            throw new InputException($"Two files are compared by {Comparison.Key} alone. Measure other statistics on one file at a time.");
        int? size = SizeOfField(File) ?? SizeOfField(other);
        int? mesh = MeasuredBox.Of(this).Nodes is null ? size : CataloguePower.Mesh;
        return this with { Statistics = null, CataloguePower = CataloguePower with { Mesh = mesh } };
    }

    /// <summary>The nodes along the longest side; null if the file is not a field.</summary>
    private int? SizeOfField(string path)
    {
        if (!FieldFile.IsField(path, Table))
            return null;
        using var field = FieldFile.Open(path, Table);
        return field.Shape.Longest;
    }
}
