namespace CovFlow.Campaigns;

/// <summary>
/// The accumulators of a run, and its stopping rule. Stored results are woven in among new ones, in order of realisation.
/// </summary>
internal sealed class RunningEstimates : IDisposable
{
    private readonly (StatisticLayout Layout, CovarianceAccumulator Accumulator)[] accumulators;
    private readonly CovarianceAccumulator[] ruled;
    private readonly IEnumerator<RealisationResult> stored;
    private readonly IReadOnlyList<StatisticLayout> layouts;
    private readonly double? precision;
    private bool anyStored;
    private long enough = long.MaxValue;

    public RunningEstimates(IReadOnlyList<StatisticLayout> layouts, IEnumerable<RealisationResult> storedResults, ConvergenceSettings rule)
    {
        (this.layouts, precision) = (layouts, rule.Precision);
        accumulators = [.. JointStatistic.Including(layouts).Select(layout => (layout, new CovarianceAccumulator(layout.Bins)))];
        ruled =
        [
            .. accumulators.Take(layouts.Count).Where(each => rule.Statistics?.Contains(each.Layout.Name) ?? true)
                .Select(each => each.Accumulator),
        ];
        stored = storedResults.GetEnumerator();
        anyStored = stored.MoveNext();
    }

    public long Count => accumulators[0].Accumulator.Count;

    /// <summary>
    /// The least count at which the precision was reached, and until then more than any count. Safe to read from any thread.
    /// </summary>
    public long Enough => Volatile.Read(ref enough);

    /// <summary>Adds a new result, unless there are enough, or it was only made again for its files and is stored already.</summary>
    public void Add(RealisationResult result)
    {
        AddStoredBefore(result.Index);
        if (result.Index < enough && (!anyStored || stored.Current.Index != result.Index))
            Accumulate(result);
    }

    public void AddStoredBefore(long index)
    {
        for (; anyStored && stored.Current.Index < index; anyStored = stored.MoveNext())
            Accumulate(stored.Current);
    }

    public IReadOnlyDictionary<string, StatisticEstimate> Snapshot() =>
        accumulators.ToDictionary(each => each.Layout.Name, each => each.Accumulator.Snapshot(each.Layout.Name, each.Layout));

    public void Dispose() => stored.Dispose();

    private void Accumulate(RealisationResult result)
    {
        foreach (var (layout, accumulator) in accumulators)
            accumulator.Add(JointStatistic.BinsOf(result, layout.Name, layouts));
        if (Count < enough && Count == result.Index + 1 && IsPrecise())
            Volatile.Write(ref enough, Count);
    }

    /// <summary>
    /// A jackknife error is itself noisy, so the count must also be what Gaussian bins would need: √(2/(n − 1)) ≤ precision.
    /// </summary>
    private bool IsPrecise() => precision is { } wanted
        && Count >= 1 + (2 / (wanted * wanted))
        && ruled.All(accumulator => Count >= accumulator.Bins + 5 && !(accumulator.WorstVarianceError > wanted));
}
