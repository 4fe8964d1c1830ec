using System.Runtime.ExceptionServices;
using System.Text.Json.Nodes;

namespace CovFlow.Campaigns;

/// <summary>The life of one run: claim the folder, set up, make what is missing, and write the results.</summary>
internal sealed class Runner(Blueprint blueprint, RunOptions options, ResourcePlan resources, RunStreams streams)
{
    private readonly List<CampaignMessage> messages = [], remarks = [];
    private readonly Telemetry telemetry = new(blueprint.Settings.Name, options);

    public async Task<CampaignOutcome> RunAsync(CancellationToken cancellation)
    {
        telemetry.Starting(blueprint.Settings.Realisations, resources.Threads);
        try
        {
            CampaignOutcome outcome = await RunInFolderAsync(cancellation).ConfigureAwait(false);
            telemetry.Ended(outcome);
            return outcome;
        }
        catch (Exception error)
        {
            telemetry.Failed(error);
            throw;
        }
    }

    private async Task<CampaignOutcome> RunInFolderAsync(CancellationToken cancellation)
    {
        using ResultsFolder? folder = options.Folder is null ? null : ResultsFolder.Claim(options.Folder, blueprint.Identity);
        Say(blueprint.Messages);

        // A finished campaign is set up again only if something turns out to be missing.
        var prepared = new Lazy<PreparedCampaign>(
            () => new(blueprint, resources.Threads, cancellation, options, folder, streams.SetUp.Publish));
        try
        {
            SetUpSummary? setUp = folder is null ? null : SetUpSummary.OfFinishedRun(folder, blueprint, options.Shard);
            setUp ??= Prepare(prepared, cancellation);
            if (setUp is null)
                return new(IsComplete: false, 0, new Dictionary<string, StatisticEstimate>(), messages);
            Say(setUp.Messages);
            return await ProduceAsync(folder, setUp, prepared, cancellation).ConfigureAwait(false);
        }
        finally
        {
            if (prepared.IsValueCreated)
                prepared.Value.Dispose();
        }
    }

    private async Task<CampaignOutcome> ProduceAsync(
        ResultsFolder? folder, SetUpSummary setUp, Lazy<PreparedCampaign> prepared, CancellationToken cancellation)
    {
        if (folder is { HasLedger: false })
            PlannedFiles.Remove(folder.Path);
        var header = new LedgerHeader(RandomStream.Version, blueprint.Identity.Physics, setUp.Layouts);
        using Ledger? ledger = folder?.OpenLedger(header with { Notes = setUp.Calibrations.ToNotes() });
        Remark(ledger is null ? [] : LedgerNotes.Of(ledger, options.Shard.ShareOf(blueprint.Settings.Realisations)));
        using var production = new Production(blueprint, setUp.Layouts, prepared, options, resources, ledger, streams, telemetry);
        var (progress, fault) = await production
            .RunAsync(now => TryWriteRunFile(RunState.Running, setUp, now, fault: null), cancellation).ConfigureAwait(false);
        Remark(production.Verdict());

        IReadOnlyDictionary<string, StatisticEstimate>? final = null;
        try
        {
            if (folder is not null && ledger is not null)
            {
                production.Tidy(folder.Path, ledger);
                WrittenResults written = UpdateResults(folder.Path, ledger);
                final = written.Estimates.ToDictionary(estimate => estimate.Name);
                Remark(written.Messages.Select(text => CampaignMessage.Warning($"{text}")));
                RunState state = fault is not null ? RunState.Failed : production.IsComplete ? RunState.Finished : RunState.Stopped;
                Conclusion.Write(folder.Path, Describe(state, setUp, progress, fault?.SourceException), written, remarks);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The first fault is the one to report, and these files can be rebuilt from the ledger.
            fault ??= ExceptionDispatchInfo.Capture(error);
            TryWriteRunFile(RunState.Failed, setUp, progress, fault.SourceException);
        }

        if (ledger is not null && fault is { SourceException: (IOException and not LostClaimException) or UnauthorizedAccessException })
        {
            string remedy = $"The {ledger.Count} realisations in the ledger are safe: make room or mend the folder, and run again.";
            throw new IOException($"{fault.SourceException.Message.TrimEnd('.')}. {remedy}", fault.SourceException);
        }

        fault?.Throw();
        final ??= production.FinishEstimates();
        streams.Statistics.Publish(final);
        streams.Progress.Publish(progress);
        return new(production.IsComplete, final.Values.First().Count, final, messages);
    }

    private WrittenResults UpdateResults(string folder, Ledger ledger)
    {
        if (RunFile.StampIn(RunFile.Read(folder)) is { } stamp && ResultWriter.ReadIfUpToDate(folder, ledger, stamp) is { } standing)
            return standing;
        resources.Matrices.Reclaim();
        return ResultWriter.Write(folder, ledger, resources.Threads);
    }

    private static SetUpSummary? Prepare(Lazy<PreparedCampaign> prepared, CancellationToken cancellation)
    {
        try
        {
            return SetUpSummary.Of(prepared.Value);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            return null;
        }
    }

    private void TryWriteRunFile(RunState state, SetUpSummary setUp, CampaignProgress progress, Exception? fault)
    {
        try
        {
            if (options.Folder is not null)
                RunFile.Write(options.Folder, Describe(state, setUp, progress, fault));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A stale status is no reason to stop. If the disk is really failing, the ledger will say so.
        }
    }

    private JsonObject Describe(RunState state, SetUpSummary setUp, CampaignProgress progress, Exception? fault)
    {
        JsonObject run = RunFile.Describe(state, blueprint, setUp, messages, progress, fault);
        RunFile.SetRemarks(run, remarks);
        if (options.Shard != Shard.Whole)
            run["shard"] = options.Shard.ToString();
        return run;
    }

    private void Remark(IEnumerable<CampaignMessage> news)
    {
        int known = remarks.Count;
        remarks.AddRange(news);
        Say(remarks.Skip(known));
    }

    private void Say(IEnumerable<CampaignMessage> news)
    {
        foreach (CampaignMessage message in news)
        {
            messages.Add(message);
            streams.Messages.Publish(message);
            telemetry.Say(message);
        }
    }
}
