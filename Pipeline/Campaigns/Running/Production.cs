using System.Runtime.ExceptionServices;

namespace CovFlow.Campaigns;

/// <summary>
/// Drives the graph over the realisations that a run lacks, and feeds the accumulators, the ledger, the sinks and the streams.
/// </summary>
internal sealed class Production(
    Blueprint blueprint, IReadOnlyList<StatisticLayout> layouts, Lazy<PreparedCampaign> prepared, RunOptions options,
    ResourcePlan resources, Ledger? ledger, RunStreams streams, Telemetry telemetry) : IDisposable
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromSeconds(0.25), RecordInterval = TimeSpan.FromSeconds(3);

    private readonly StoppingRule rule =
        new(layouts, ledger?.ReadInOrder() ?? [], blueprint.Settings.Convergence, blueprint.Settings.Modes.Paired);

    private readonly LiveEstimates live = new(layouts, blueprint.Settings.Modes.Paired, ledger, streams, resources);
    private readonly SinkDelivery delivery = new(options.Sinks, options.Folder);
    private readonly KeptOutputs kept = KeptOutputs.For(blueprint, options.Folder);
    private readonly ProgressMeter meter = new(ledger?.Count ?? 0);

    public bool IsComplete => !delivery.IsOwing && (ledger is null ? Count == options.Shard.ShareOf(Wanted) : !Missing().Any());

    private long Wanted => Math.Min(blueprint.Settings.Realisations, rule.Enough);

    private long Count => meter.Completed;

    /// <param name="record">Is given the progress every few seconds.</param>
    /// <returns>The last progress, and the fault that ended the run, if one did.</returns>
    public async Task<(CampaignProgress Progress, ExceptionDispatchInfo? Fault)> RunAsync(
        Action<CampaignProgress> record, CancellationToken cancellation)
    {
        IReadOnlyList<BlockProgress> blocks = [];
        try
        {
            if (ledger is not null)
                await delivery.CatchUpAsync(ledger, cancellation).ConfigureAwait(false);

            // What is stored may already meet the stopping rule.
            rule.AddStoredBefore(Missing().FirstOrDefault(long.MaxValue));
            if (!Missing().Any())
                return (Read(blocks), null);
            ResultStage[] ends = [ResultStage.Of("accumulator", rule.Add), new(ledger is null ? "results" : "ledger", RecordAsync)];
            using var graph = new CampaignGraph(blueprint, prepared.Value.CreateStages(kept), ends, resources, cancellation);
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
            rule.AddStoredBefore(long.MaxValue);
            return (Read(blocks), null);
        }
        catch (Exception error)
        {
            bool cancelled = error is OperationCanceledException && cancellation.IsCancellationRequested;
            return (Read(blocks), cancelled ? null : ExceptionDispatchInfo.Capture(error));
        }
    }

    /// <summary>What became of the stopping rule, if there is one and the run is over, and of the running estimates.</summary>
    public IEnumerable<CampaignMessage> Verdict()
    {
        if (live.WereWithheld)
        {
            string needed = ByteSize.Format(resources.PeakBytes + (long)resources.Matrices.SnapshotBytes);
            yield return CampaignMessage.Warning($"The estimates were not shown during the run, because that needs {needed} of memory.");
        }

        if (blueprint.Settings.Convergence.Precision is not { } precision || !IsComplete)
            yield break;
        yield return rule.IsMet
            ? CampaignMessage.Note($"The precision of {precision} was reached with {rule.Enough} realisations.")
            : CampaignMessage.Warning($"The precision of {precision} was not reached with {Count} realisations. Ask for more.");
    }

    /// <summary>Makes room for writing the results, and deletes the kept files of realisations that the stopping rule dropped.</summary>
    public void Tidy(string folder, Ledger recorded)
    {
        live.Release();
        if (rule.IsMet)
            KeptFolders.Remove(folder, index => index >= rule.Enough && !recorded.Contains(index));
    }

    /// <summary>The estimates of a run without a folder. They can be asked for once.</summary>
    public IReadOnlyDictionary<string, StatisticEstimate> FinishEstimates() => live.Finish();

    public void Dispose()
    {
        rule.Dispose();
        live.Dispose();
        delivery.Dispose();
    }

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

    /// <summary>
    /// Realisations that were under way when the precision was reached are dropped, so the last is the same on any threads.
    /// </summary>
    private async ValueTask RecordAsync(RealisationResult result, CancellationToken stop)
    {
        if (result.Index >= Wanted || ledger?.Contains(result.Index) == true)
            return;

        // A failed sink cancels the graph, but results may be queued here, and the next would overwrite the note of what is owed.
        stop.ThrowIfCancellationRequested();
        delivery.Announce(result.Index);
        ledger?.Append(result);
        meter.CountOne();
        telemetry.Recorded(result);
        live.Add(result);
        streams.Results.Publish(result);
        await delivery.DeliverAsync(result, stop).ConfigureAwait(false);
    }
}
