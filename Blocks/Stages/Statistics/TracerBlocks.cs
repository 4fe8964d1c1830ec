namespace CovFlow.Stages.Statistics;

/// <summary>One statistic of two tracers, or of one with itself.</summary>
internal sealed record TracerBlock(int A, int B, IStatistic Statistic);

/// <summary>A statistic of several tracers: the same bins for each block in turn, so that one covariance covers all.</summary>
internal class TracerBlocks(IReadOnlyList<Tracer> tracers, IReadOnlyList<TracerBlock> blocks) : IStatistic, IDisposable
{
    public const string FirstColumn = "tracer_a", SecondColumn = "tracer_b";

    public string Name => First.Name;

    public int Bins => blocks.Sum(block => block.Statistic.Bins);

    public IReadOnlyList<Product> Inputs => [.. blocks.SelectMany(block => block.Statistic.Inputs).Distinct()];

    public IEnumerable<Feature> Features => blocks.SelectMany(block => block.Statistic.Features).Distinct();

    protected IStatistic First => blocks[0].Statistic;

    /// <summary>For the head of a summary.</summary>
    public static string NoteOn(IEnumerable<Tracer> tracers)
    {
        string names = string.Join(", ", tracers.Select(each => $"{each.Index} is {each.Name}"));
        return $"{FirstColumn} and {SecondColumn} number the tracers: {names}.";
    }

    public void Reserve(WorkspacePlan plan)
    {
        foreach (TracerBlock block in blocks)
            block.Statistic.Reserve(plan);
    }

    public void Run(Realisation realisation)
    {
        List<double> bins = new(Bins);
        foreach (TracerBlock block in blocks)
        {
            block.Statistic.Run(realisation);
            bins.AddRange(realisation.Withdraw(Name));
        }

        realisation.Record(Name, [.. bins]);
    }

    public virtual StatisticLayout Describe(Theory? theory, Team team)
    {
        StatisticLayout[] parts = [.. blocks.Select(block => block.Statistic.Describe(theory?.Tracers?.Between(block.A, block.B), team))];
        Column[] coordinates =
            [.. Join(part => part.Coordinates), Number(FirstColumn, block => block.A), Number(SecondColumn, block => block.B)];
        string order = blocks.Any(block => block.A != block.B)
            ? "There is one block of rows for each pair of tracers. Different tracers share no shot noise, and none is subtracted."
            : "There is one block of rows for each tracer.";
        return new(Name, coordinates, Join(part => part.Predictions)) { Notes = [.. parts[0].Notes, order, NoteOn(tracers)] };

        Column Number(string name, Func<TracerBlock, double> number) =>
            new(name, [.. blocks.SelectMany(block => Enumerable.Repeat(number(block), block.Statistic.Bins))]);

        // A block that lacks one of the columns has NaN there.
        Column[] Join(Func<StatisticLayout, IReadOnlyList<Column>> columnsOf)
        {
            IEnumerable<string> names = parts.SelectMany(columnsOf).Select(column => column.Name).Distinct();
            return [.. names.Select(name => new Column(name, [.. parts.SelectMany(part => Find(part, name).Values)]))];

            Column Find(StatisticLayout part, string name) =>
                columnsOf(part).FirstOrDefault(column => column.Name == name) ?? Column.Unknown(name, part.Bins);
        }
    }

    public void Dispose()
    {
        foreach (IDisposable owner in blocks.Select(block => block.Statistic).OfType<IDisposable>())
            owner.Dispose();
    }
}

/// <summary>Blocks in shells of k. Those of <see cref="CataloguePower"/> have a Gaussian covariance between them.</summary>
internal sealed class TracerSpectra(IReadOnlyList<Tracer> tracers, IReadOnlyList<TracerBlock> blocks)
    : TracerBlocks(tracers, blocks), IBinnedSpectrum
{
    public Shells Shells => ((IBinnedSpectrum)First).Shells;

    public override StatisticLayout Describe(Theory? theory, Team team)
    {
        StatisticLayout layout = base.Describe(theory, team);
        if (First is not CataloguePower || theory?.Tracers?.GaussianCovariance(Shells) is not { } entries)
            return layout;
        var gaussian = new NamedArray("covariance_gaussian", (long)Bins * Bins, entries, [Bins, Bins]);
        Column variances = gaussian.Variances();
        return layout with
        {
            Predictions = [.. layout.Predictions.Select(column => column.Name == variances.Name ? variances : column)],
            Arrays = [gaussian],
        };
    }
}
