using System.Runtime.ExceptionServices;

namespace CovFlow.Campaigns;

/// <summary>
/// Drives the graph over the realisations that a run lacks, and feeds the accumulators, the ledger, the sinks and the streams.
/// </summary>
internal sealed class Production(
    Blueprint blueprint, PreparedCampaign prepared, RunOptions options, Ledger? ledger, RunStreams streams,
        Telemetry telemetry) : IDisposable
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromSeconds(0.25), StatisticsInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan RecordInterval = TimeSpan.FromSeconds(3);

    private readonly RunningEstimates estimates = new(prepared.Layouts, ledger?.ReadInOrder() ?? [], blueprint.Settings.Convergence);
    private readonly KeptOutputs kept = KeptOutputs.For(blueprint, options.Folder);
    private readonly ProgressMeter meter = new(ledger?.Count ?? 0);
    private readonly Throttle snapshots = new(StatisticsInterval);

    public bool IsComplete => ledger is null ? estimates.Count == options.Shard.ShareOf(Wanted) : !Missing().Any();

    private long Wanted => Math.Min(blueprint.Settings.Realisations, estimates.Enough);

    /// <param name="record">Is given the progress every few seconds.</param>
    /// <returns>The last progress, and the fault that ended the run, if one did.</returns>
    public async Task<(CampaignProgress Progress, ExceptionDispatchInfo? Fault)> RunAsync(
        ResourcePlan resources, Action<CampaignProgress> record, CancellationToken cancellation)
    {
        IReadOnlyList<BlockProgress> blocks = [];
        try
        {
            // What is stored may already meet the stopping rule.
            estimates.AddStoredBefore(Missing().FirstOrDefault(long.MaxValue));
            if (!Missing().Any())
                return (Read(blocks), null);
            ResultStage[] ends = [ResultStage.Of("accumulator", Accumulate), new(ledger is null ? "results" : "ledger", RecordAsync)];
            using var graph = new CampaignGraph(blueprint, prepared.CreateStages(kept), ends, resources, cancellation);
            meter.Restart();
            Task running = graph.RunAsync(Missing());
            var records = new Throttle(RecordInterval);
            do
            {
                CampaignProgress progress = Read(graph.Blocks);
                streams.Progress.Publish(progress);
                records.Run(() => record(progress));
            }
            while (await Task.WhenAny(running, Task.Delay(ProgressInterval, CancellationToken.None)).ConfigureAwait(false) != running);
            blocks = graph.Blocks;
            await running.ConfigureAwait(false);
            estimates.AddStoredBefore(long.MaxValue);
            return (Read(blocks), null);
        }
        catch (Exception error)
        {
            bool cancelled = error is OperationCanceledException && cancellation.IsCancellationRequested;
            return (Read(blocks), cancelled ? null : ExceptionDispatchInfo.Capture(error));
        }
    }

    /// <summary>What became of the stopping rule, if there is one and the run is over.</summary>
    public IEnumerable<CampaignMessage> Verdict()
    {
        if (blueprint.Settings.Convergence.Precision is not { } precision || !IsComplete)
            yield break;
        yield return estimates.Enough <= estimates.Count
            ? CampaignMessage.Note($"The precision of {precision} was reached with {estimates.Enough} realisations.")
            : CampaignMessage.Warning($"The precision of {precision} was not reached with {estimates.Count} realisations. Ask for more.");
    }

    public IReadOnlyDictionary<string, StatisticEstimate> Snapshot() => estimates.Snapshot();

    public void Dispose() => estimates.Dispose();

    private IEnumerable<long> Missing()
    {
        for (long index = options.Shard.Index; index < Wanted; index += options.Shard.Count)
        {
            if (ledger?.Contains(index) != true || kept.IsMissing(index))
                yield return index;
        }
    }

    private CampaignProgress Read(IReadOnlyList<BlockProgress> blocks)
    {
        telemetry.Working(blocks);
        return meter.Read(options.Shard.ShareOf(Wanted), blocks);
    }

    private void Accumulate(RealisationResult result)
    {
        estimates.Add(result);
        if (streams.Statistics.HasSubscribers)
            snapshots.Run(() => streams.Statistics.Publish(estimates.Snapshot()));
    }

    /// <summary>
    /// Realisations that were under way when the precision was reached are dropped, so the last is the same on any threads.
    /// </summary>
    private async ValueTask RecordAsync(RealisationResult result, CancellationToken stop)
    {
        if (result.Index >= Wanted || ledger?.Contains(result.Index) == true)
            return;
        ledger?.Append(result);
        meter.CountOne();
        telemetry.Recorded(result);
        streams.Results.Publish(result);
        foreach (IResultSink sink in options.Sinks)
            await sink.WriteAsync(result, stop).ConfigureAwait(false);
    }
}
