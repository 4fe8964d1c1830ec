namespace CovFlow.Campaigns;

/// <summary>A set of statistics, put in order among the steps that make what they read.</summary>
internal sealed class Estimators(StatisticContext context, IReadOnlyList<string> names) : IDisposable
{
    public StatisticContext Context => context;

    public IReadOnlyList<PlacedStatistic> All { get; } = StatisticRegistry.Create(names, context);

    public IEnumerable<IStep> FieldSteps =>
    [
        .. Reading([StatisticInput.Field]),
        .. Reading([StatisticInput.FieldModes], new FieldModes(context.Shells, keepField: context.HasObjects)),
    ];

    public IEnumerable<IStep> ObjectSteps =>
    [
        .. Reading([StatisticInput.Objects]),
        .. context.HubbleRate is { } rate
            ? (IStep[])[.. Reading([StatisticInput.ObjectModes], new ObjectModes(context.Mesh)), .. Reading(
                [StatisticInput.ObservedModes], new RedshiftSpace(rate), new ObjectModes(context.Mesh))]
            : Reading([StatisticInput.ObjectModes, StatisticInput.ObservedModes], new ObjectModes(context.Mesh)),
        .. context is { HasObjects: true, Sky.Maps: var maps } ? (IStep[])[maps] : [],
        .. Reading([StatisticInput.Maps]),
    ];

    /// <summary>Refuses a statistic that needs what is not there.</summary>
    /// <param name="file">The user's file, if the data are not a campaign's.</param>
    public void RequireInputs(bool hasField, string? file = null)
    {
        foreach (var (input, statistic) in All)
        {
            string? lack = input switch
            {
                StatisticInput.Maps => null,
                StatisticInput.Objects when context.HasObjects => null,
                _ when context.Sky is not null => "a periodic box, and cannot be measured on the sky",
                StatisticInput.Field or StatisticInput.FieldModes => hasField ? null : "a field",
                _ => context.HasObjects ? null : file is null ? "objects. Add a [catalogue] section with their density" : "a catalogue",
            };
            if (lack is not null)
                throw Refusal.Of(
                    "statistics",
                    $"{(file is null ? "" : $"{file} is a {(hasField ? "field" : context.HasObjects ? "catalogue" : "map")}, but ")}{statistic.Name} needs {lack}.");
        }
    }

    public IReadOnlyList<StatisticLayout> Describe(Theory? theory, Team team) =>
        [.. All.Select(placed => placed.Statistic.Describe(theory, team))];

    /// <summary>The same statistics anew. They keep what they learn of a run's theory, so no two runs may share them.</summary>
    public Estimators Fresh() => new(context, names);

    public void Dispose()
    {
        foreach (IDisposable owner in All.Select(placed => placed.Statistic).OfType<IDisposable>())
            owner.Dispose();
    }

    private IStep[] Reading(StatisticInput[] inputs, params IStep[] makers)
    {
        IStep[] readers = [.. All.Where(placed => inputs.Contains(placed.Input)).Select(placed => placed.Statistic)];
        return readers.Length == 0 ? [] : [.. makers, .. readers];
    }
}
