namespace CovFlow.Campaigns;

/// <summary>A <see cref="CustomStatistic"/> as a step of the graph.</summary>
internal sealed class HostStatistic(CustomStatistic custom, Box box, CatalogueRows rows, bool namesItsTracer) : IStatistic
{
    public string Name => custom.Name;

    public int Bins => custom.Coordinates.Count;

    public IReadOnlyList<Product> Inputs => [custom.MeasureField is null ? rows.Tracer.Objects : GridLease.Field(box)];

    /// <param name="taken">The names of the built-in statistics.</param>
    public static IEnumerable<IStatistic> AllOf(StatisticContext context, IEnumerable<string> taken)
    {
        HashSet<string> names = new([.. taken, .. KeptFolders.All, JointStatistic.Name, "cache"], StringComparer.OrdinalIgnoreCase);
        var rows = new CatalogueRows(context.Tracer, OnTheSky: context.Sky is not null, HasVelocities: context.HubbleRate is not null);
        foreach (CustomStatistic custom in context.Settings.CustomStatistics)
        {
            bool isPlain = custom.Name.Length > 0 && custom.Name.All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '-');
            if (!isPlain || !names.Add(custom.Name))
                throw new InputException(
                    $"A custom statistic cannot be named \"{custom.Name}\". Use an unused name of letters, digits, '_' and '-'.");
            if (custom.Coordinates.Count == 0)
                throw new InputException($"The custom statistic {custom.Name} has no coordinates. Give one for each bin.");
            Tracer tracer = TracerOf(custom, context);
            bool namesItsTracer = context.Tracers.Count > 1 && custom.AddObjects is not null;
            yield return new HostStatistic(custom, context.Shells.Box, rows with { Tracer = tracer }, namesItsTracer);
        }
    }

    public void Run(Realisation realisation)
    {
        double[] bins = new double[Bins];
        custom.MeasureField?.Invoke(new FieldView(realisation), bins);
        if (custom.AddObjects is { } add)
            rows.Send(realisation, values => add(new ObjectBatch(values, rows.Columns.Length), bins));
        realisation.Record(Name, bins);
    }

    public StatisticLayout Describe(Theory? theory, Team team) =>
        new(Name, [new("coordinate", [.. custom.Coordinates])], [Column.Unknown("expected", Bins)])
        {
            Notes = namesItsTracer ? [$"Of the objects of the tracer {rows.Tracer.Name} alone."] : [],
        };

    private static Tracer TracerOf(CustomStatistic custom, StatisticContext context)
    {
        if (custom.Tracer is not { } name)
            return context.Tracer;
        return context.Tracers.FirstOrDefault(each => each.Name == name)
            ?? throw new InputException($"The custom statistic {custom.Name} is for the tracer \"{name}\", but none has that name.");
    }
}
