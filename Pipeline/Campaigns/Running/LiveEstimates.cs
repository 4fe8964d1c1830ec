namespace CovFlow.Campaigns;

/// <summary>
/// The estimates during a run. With a ledger they are accumulated only once somebody subscribes, who is then caught up from it.
/// </summary>
internal sealed class LiveEstimates(
    IReadOnlyList<StatisticLayout> layouts, bool isPaired, Ledger? ledger, RunStreams streams, ResourcePlan resources) : IDisposable
{
    private static readonly TimeSpan SnapshotInterval = TimeSpan.FromSeconds(1);

    private readonly Throttle snapshots = new(SnapshotInterval);
    private RunningEstimates? estimates;
    private StoredResults? results;

    /// <summary>Whether a subscriber had to go without, for lack of memory.</summary>
    public bool WereWithheld { get; private set; }

    /// <summary>Results must come by rising index, and each earlier one must be in the ledger, if there is one.</summary>
    public void Add(RealisationResult result)
    {
        bool isWanted = streams.Statistics.HasSubscribers;
        bool isPublished = isWanted && resources.HasRoomForSnapshots;
        WereWithheld |= isWanted && !isPublished;
        if (ledger is not null && !isPublished)
        {
            Release();
            return;
        }

        RunningEstimates running = estimates ??= new(layouts, isPaired);
        results ??= new(ledger?.ReadInOrder() ?? [], running.Add);
        results.Pass(result);
        results.PassBefore(result.Index + 1);
        if (isPublished)
            snapshots.Run(() => Publish(running));
    }

    /// <summary>The final estimates of a run without a ledger.</summary>
    public IReadOnlyDictionary<string, StatisticEstimate> Finish() => (estimates ?? new(layouts, isPaired)).Finish();

    /// <summary>Gives up the accumulators, whose memory is needed for writing the results.</summary>
    public void Release()
    {
        if (estimates is null)
            return;
        results?.Dispose();
        (estimates, results) = (null, null);
        resources.Matrices.Reclaim();
    }

    public void Dispose() => results?.Dispose();

    private void Publish(RunningEstimates running)
    {
        resources.Matrices.Reclaim();
        streams.Statistics.Publish(running.Snapshot());
    }
}
