namespace CovFlow.Campaigns;

/// <summary>The accumulators of a run. Stored results are woven in among new ones, so that all are added in order of realisation.</summary>
internal sealed class RunningEstimates : IDisposable
{
    private readonly (string Name, CovarianceAccumulator Accumulator)[] accumulators;
    private readonly IEnumerator<RealisationResult> stored;
    private readonly IReadOnlyList<StatisticLayout> layouts;
    private bool anyStored;

    public RunningEstimates(IReadOnlyList<StatisticLayout> layouts, IEnumerable<RealisationResult> storedResults)
    {
        this.layouts = layouts;
        accumulators = [.. JointStatistic.Including(layouts).Select(layout => (layout.Name, new CovarianceAccumulator(layout.Bins)))];
        stored = storedResults.GetEnumerator();
        anyStored = stored.MoveNext();
    }

    public long Count => accumulators[0].Accumulator.Count;

    /// <summary>Adds a new result, unless it was only made again for its files and is stored already.</summary>
    public void Add(RealisationResult result)
    {
        AddStoredBefore(result.Index);
        if (!anyStored || stored.Current.Index != result.Index)
            Accumulate(result);
    }

    public void AddStoredBefore(long index)
    {
        for (; anyStored && stored.Current.Index < index; anyStored = stored.MoveNext())
            Accumulate(stored.Current);
    }

    public IReadOnlyDictionary<string, StatisticEstimate> Snapshot() => accumulators.ToDictionary(each => each.Name, each => each.Accumulator.Snapshot(each.Name));

    public void Dispose() => stored.Dispose();

    private void Accumulate(RealisationResult result)
    {
        foreach (var (name, accumulator) in accumulators)
            accumulator.Add(JointStatistic.BinsOf(result, name, layouts));
    }
}
