namespace CovFlow.Campaigns;

/// <summary>A set of statistics, put in order among the steps that make what they read. Each product is made once.</summary>
internal sealed class Estimators(StatisticContext context, IReadOnlyList<string> names) : IDisposable
{
    /// <summary>What a statistic reads, in the order in which a realisation has them.</summary>
    private enum Source
    {
        Field,
        FieldModes,
        Objects,
        ObjectModes,
        RedshiftSpaceModes,
        Maps,
    }

    public StatisticContext Context => context;

    public IReadOnlyList<IStatistic> All { get; } = StatisticRegistry.Create(names, context);

    public IEnumerable<Feature> Features => All.SelectMany(statistic => statistic.Features).Distinct();

    /// <summary>Whether any statistic follows <c>[bins]</c>.</summary>
    public bool HasBinnedSpectra => All.OfType<IBinnedSpectrum>().Any();

    /// <summary>What was left out of <c>[bins]</c>, and of the maps.</summary>
    public IEnumerable<CampaignMessage> Notes => NotesOnShells.Concat(
        from sky in context.Skies
        from bin in sky.EmptyBins
        let name = sky.Maps.Tracer.Name
        select CampaignMessage.Note($"{name} has next to no objects in redshift bin {bin}, which is left out of its spectra."));

    private IEnumerable<CampaignMessage> NotesOnShells => context.Settings.Bins is { } bins
        ? All.OfType<IBinnedSpectrum>().SelectMany(spectrum => ChosenBins.Notes(spectrum.Shells, bins)).Distinct()
        : [];

    public IReadOnlyList<IStep> FieldSteps => StepsFor(Source.Field, Source.FieldModes);

    public IReadOnlyList<IStep> ObjectSteps => ObjectStepsFor(keepsMaps: _ => false);

    /// <summary>A cone's objects are counted by its maps, unless no statistic reads those and a survey's estimator counts them.</summary>
    public IReadOnlyList<IStep> ObjectStepsFor(Func<long, bool> keepsMaps)
    {
        List<IStep> onObjects = StepsFor(Source.Objects, Source.RedshiftSpaceModes), onMaps = StepsFor(Source.Maps, Source.Maps);
        IEnumerable<IStep> maps = context.HasObjects ? context.Skies.Select(sky => sky.Maps) : [];
        return onMaps.Count == 0 && onObjects.Any(step => step is SurveyPower)
            ? [.. maps.Select(counts => new OnDemand(counts, keepsMaps)), .. onObjects]
            : [.. onObjects, .. maps, .. onMaps];
    }

    /// <summary>Refuses a statistic that needs what is not there.</summary>
    /// <param name="file">The user's file, if the data are not a campaign's.</param>
    public void RequireInputs(bool hasField, string? file = null)
    {
        foreach (IStatistic statistic in All)
        {
            if (LackOf(SourceOf(statistic), hasField, isFile: file is not null) is not { } lack)
                continue;
            string kind = hasField ? "field" : context.HasObjects ? "catalogue" : "map";
            string preamble = file is null ? "" : $"{file} is a {kind}, but ";
            throw Refusal.Of("statistics", $"{preamble}{statistic.Name} needs {lack}.");
        }
    }

    public IReadOnlyList<StatisticLayout> Describe(Theory? theory, Team team) =>
        [.. All.Select(statistic => statistic.Describe(theory, team))];

    /// <summary>The same statistics anew. They keep what they learn of a run's theory, so no two runs may share them.</summary>
    public Estimators Fresh() => new(context, names);

    public void Dispose()
    {
        foreach (IDisposable owner in All.OfType<IDisposable>())
            owner.Dispose();
    }

    private static Source SourceOf(IStatistic statistic) => statistic.Inputs switch
    {
        [GridLease, ..] => Source.Field,
        [ModesOf { Tracer: null }, ..] => Source.FieldModes,
        [ObjectsOf, ..] => Source.Objects,
        [ModesOf { Space: Space.Real }, ..] => Source.ObjectModes,
        [ModesOf, ..] => Source.RedshiftSpaceModes,
        _ => Source.Maps,
    };

    private string? LackOf(Source source, bool hasField, bool isFile) => source switch
    {
        Source.Maps => null,
        Source.Objects when context.HasObjects => null,
        _ when context.Sky is not null => "a periodic box, and cannot be measured on the sky. Choose survey_power or angular_power",
        Source.Field or Source.FieldModes => hasField ? null : "a field",
        _ when context.HasObjects => null,
        _ => isFile ? "a catalogue" : "objects. Add a [catalogue] section with their density",
    };

    private List<IStep> StepsFor(Source first, Source last)
    {
        List<IStep> steps = [];
        HashSet<ModesOf> made = [];
        foreach (IStatistic statistic in All.Where(each => SourceOf(each) >= first && SourceOf(each) <= last).OrderBy(SourceOf))
        {
            steps.AddRange(statistic.Inputs.OfType<ModesOf>().Where(made.Add).Select(MakerOf));
            steps.Add(statistic);
        }

        return steps;
    }

    /// <summary>Modes are made only as far out as some statistic reads them.</summary>
    private IStep MakerOf(ModesOf modes)
    {
        Shells usual = modes.Tracer is null ? context.Shells : context.Mesh.Shells;
        Shells widest = All.Where(statistic => statistic.Inputs.Contains(modes))
            .Select(statistic => statistic is IBinnedSpectrum spectrum ? spectrum.Shells : usual)
            .MaxBy(shells => shells.Radius)!;
        return modes.Tracer is { } tracer
            ? new ObjectModes(tracer, context.Mesh with { Shells = widest }, modes.Space == Space.Redshift ? context.HubbleRate : null)
            : new FieldModes(widest);
    }
}
