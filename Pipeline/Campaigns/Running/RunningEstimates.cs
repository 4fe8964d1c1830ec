namespace CovFlow.Campaigns;

/// <summary>The accumulators of a campaign's statistics and of their join.</summary>
/// <param name="mostBinsWithMatrix">The estimate of a statistic with more has no matrices.</param>
internal sealed class RunningEstimates(IReadOnlyList<StatisticLayout> layouts, bool isPaired, int mostBinsWithMatrix = int.MaxValue)
{
    private readonly (StatisticLayout Layout, CovarianceAccumulator Accumulator)[] accumulators =
    [
        .. JointStatistic.Including(layouts).Select(
            layout => (layout, new CovarianceAccumulator(layout.Bins, isPaired, withMatrix: layout.Bins <= mostBinsWithMatrix))),
    ];

    public long Count => accumulators[0].Accumulator.Count;

    /// <summary>Results must come by rising index.</summary>
    public void Add(RealisationResult result)
    {
        foreach (var (layout, accumulator) in accumulators)
            accumulator.Add(result.Index, JointStatistic.BinsOf(result, layout.Name, layouts));
    }

    public IReadOnlyDictionary<string, StatisticEstimate> Snapshot() =>
        accumulators.ToDictionary(each => each.Layout.Name, each => each.Accumulator.Snapshot(each.Layout.Name, each.Layout));

    /// <summary>The last estimates, without a copy. Nothing more may be added or asked for.</summary>
    public IReadOnlyDictionary<string, StatisticEstimate> Finish() =>
        accumulators.ToDictionary(each => each.Layout.Name, each => each.Accumulator.Finish(each.Layout.Name, each.Layout));
}
