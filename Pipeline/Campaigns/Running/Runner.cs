using System.Runtime.ExceptionServices;

namespace CovFlow.Campaigns;

/// <summary>The life of one run: claim the folder, set up, make what is missing, and write the results.</summary>
internal sealed class Runner(Blueprint blueprint, RunOptions options, ResourcePlan resources, RunStreams streams)
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromSeconds(0.25), StatisticsInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan RunFileInterval = TimeSpan.FromSeconds(3);

    private readonly List<CampaignMessage> messages = [];

    public async Task<CampaignOutcome> RunAsync(CancellationToken cancellation)
    {
        using ResultsFolder? folder = options.Folder is null ? null : ResultsFolder.Claim(options.Folder, blueprint.Identity);
        Say(blueprint.Messages);
        using PreparedCampaign? prepared = Prepare(cancellation);
        if (prepared is null)
            return new(IsComplete: false, 0, new Dictionary<string, StatisticEstimate>(), new Dictionary<string, IReadOnlyList<double>>(), messages);
        Say(prepared.Messages);

        using Ledger? ledger = folder?.OpenLedger(blueprint.Identity, prepared.Layouts);
        Say(ledger is null ? [] : LedgerNotes.Of(ledger, blueprint.Settings.Realisations));
        using var estimates = new RunningEstimates(prepared.Layouts, ledger?.ReadInOrder() ?? []);
        var meter = new ProgressMeter(ledger?.Count ?? 0, blueprint.Settings.Realisations);
        var kept = KeptOutputs.For(blueprint, folder?.Path);
        var (progress, fault) = await MakeMissingAsync(prepared, kept, ledger, estimates, meter, cancellation).ConfigureAwait(false);

        bool complete = ledger is null ? estimates.Count == progress.Total : !Missing(ledger, kept).Any();
        IReadOnlyDictionary<string, StatisticEstimate> final = estimates.Snapshot();
        try
        {
            if (folder is not null && ledger is not null)
            {
                WrittenResults written = ResultWriter.Write(folder.Path, ledger);
                final = written.Estimates.ToDictionary(estimate => estimate.Name);
                if (written.Alpha is { } alpha)
                    prepared.Figures["alpha"] = alpha;
                Say(written.Messages.Select(text => CampaignMessage.Warning($"{text}")));
                WriteRunFile(fault is not null ? RunState.Failed : complete ? RunState.Finished : RunState.Stopped, prepared, progress, fault?.SourceException);
            }
        }
        catch (Exception error) when (fault is not null && error is IOException or UnauthorizedAccessException)
        {
            // The first fault is the one to report, and these files can be rebuilt from the ledger.
        }

        fault?.Throw();
        streams.Statistics.Publish(final);
        streams.Progress.Publish(progress);
        var expected = JointStatistic.Including(prepared.Layouts).ToDictionary(layout => layout.Name, layout => (IReadOnlyList<double>)layout.Prediction("expected"));
        return new(complete, final.Values.First().Count, final, expected, messages);
    }

    private PreparedCampaign? Prepare(CancellationToken cancellation)
    {
        try
        {
            return new PreparedCampaign(blueprint, resources.Threads, cancellation, options.CacheFolder);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            return null;
        }
    }

    private IEnumerable<long> Missing(Ledger? ledger, KeptOutputs kept)
    {
        for (long index = 0; index < blueprint.Settings.Realisations; index++)
        {
            if (ledger?.Contains(index) != true || kept.IsMissing(index))
                yield return index;
        }
    }

    private async Task<(CampaignProgress Progress, ExceptionDispatchInfo? Fault)> MakeMissingAsync(
        PreparedCampaign prepared, KeptOutputs kept, Ledger? ledger, RunningEstimates estimates, ProgressMeter meter, CancellationToken cancellation)
    {
        if (!Missing(ledger, kept).Any())
            return (meter.Read([]), null);
        var snapshots = new Throttle(StatisticsInterval);
        ResultStage[] ends =
        [
            ResultStage.Of("accumulator", result =>
            {
                estimates.Add(result);
                if (streams.Statistics.HasSubscribers)
                    snapshots.Run(() => streams.Statistics.Publish(estimates.Snapshot()));
            }),
            new(ledger is null ? "results" : "ledger", RecordAsync),
        ];

        IReadOnlyList<BlockProgress> blocks = [];
        try
        {
            using var graph = new CampaignGraph(blueprint, prepared.CreateStages(kept), ends, resources, cancellation);
            meter.Restart();
            Task running = graph.RunAsync(Missing(ledger, kept));
            var runFile = new Throttle(RunFileInterval);
            do
            {
                CampaignProgress progress = meter.Read(graph.Blocks);
                streams.Progress.Publish(progress);
                runFile.Run(() => TryWriteRunFile(prepared, progress));
            }
            while (await Task.WhenAny(running, Task.Delay(ProgressInterval, CancellationToken.None)).ConfigureAwait(false) != running);
            blocks = graph.Blocks;
            await running.ConfigureAwait(false);
            return (meter.Read(blocks), null);
        }
        catch (Exception error)
        {
            bool cancelled = error is OperationCanceledException && cancellation.IsCancellationRequested;
            return (meter.Read(blocks), cancelled ? null : ExceptionDispatchInfo.Capture(error));
        }

        async ValueTask RecordAsync(RealisationResult result, CancellationToken stop)
        {
            if (ledger?.Contains(result.Index) == true)
                return;
            ledger?.Append(result);
            meter.CountOne();
            streams.Results.Publish(result);
            foreach (IResultSink sink in options.Sinks)
                await sink.WriteAsync(result, stop).ConfigureAwait(false);
        }
    }

    private void TryWriteRunFile(PreparedCampaign prepared, CampaignProgress progress)
    {
        try
        {
            WriteRunFile(RunState.Running, prepared, progress, null);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A stale status is no reason to stop. If the disk is really failing, the ledger will say so.
        }
    }

    private void WriteRunFile(RunState state, PreparedCampaign prepared, CampaignProgress progress, Exception? fault)
    {
        if (options.Folder is not null)
            RunFile.Write(options.Folder, RunFile.Describe(state, blueprint, prepared, messages, progress, fault));
    }

    private void Say(IEnumerable<CampaignMessage> news)
    {
        foreach (CampaignMessage message in news)
        {
            messages.Add(message);
            streams.Messages.Publish(message);
        }
    }
}
