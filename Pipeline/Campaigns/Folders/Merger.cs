using System.Text.Json.Nodes;

namespace CovFlow.Campaigns;

/// <summary>Joins the ledgers of one campaign. The result has the bytes of a single run of the same realisations.</summary>
internal static class Merger
{
    public static MergeOutcome Merge(IReadOnlyList<string> sources, string destination)
    {
        List<CampaignMessage> messages = [];
        string[] started = [.. sources.Where(source => HasStarted(source, messages))];
        if (started.Length == 0)
            throw new InputException($"None of the folders has a {Ledger.FileName}, so there is nothing to merge.");
        LedgerHeader header = CommonHeader(started, destination);

        using var folder = ResultsFolder.Claim(destination, header);
        if (!folder.HasLedger)
            PlannedFiles.Remove(destination);
        using Ledger merged = folder.OpenLedger(header);
        Join(started, merged, messages);
        foreach (string source in started)
            KeptFolders.CopyMissing(source, destination);

        JsonObject[] runs = [.. started.Append(destination).Select(RunFile.Read).OfType<JsonObject>()];
        JsonObject run = runs.Where(each => each["settings"] is not null).MaxBy(RunFile.WantedIn) ?? [];
        if (run.Count == 0)
            messages.Add(CampaignMessage.Warning($"No folder has a readable {RunFile.FileName}, so missing realisations cannot be named."));
        var missing = IndexRanges.Missing(merged.Indices(), RunFile.WantedIn(run));
        if (missing.Count > 0)
            messages.Add(
                CampaignMessage.Warning($"{missing.Count} realisations are missing: {missing}. Finish the shards and merge again."));

        WrittenResults written = ResultWriter.Write(destination, merged);
        messages.AddRange(written.Messages.Select(text => CampaignMessage.Warning($"{text}")));
        RunFile.Restate(run, missing.Count > 0 ? RunState.Stopped : RunState.Finished, merged.Count, merged.Count + missing.Count);
        CalibrationRecord.In(merged.Header).ShowIn(run);
        Conclusion.Write(destination, run, written, messages);
        return new(merged.Count, missing.Count, messages);
    }

    private static bool HasStarted(string source, List<CampaignMessage> messages)
    {
        if (!Directory.Exists(source))
            throw new InputException($"{source} is not a folder. Give the results folders of the shards.");
        bool started = Ledger.ReadHeader(source) is not null;
        if (!started)
            messages.Add(CampaignMessage.Warning($"{source} has no {Ledger.FileName}: its shard has not started."));
        return started;
    }

    private static LedgerHeader CommonHeader(string[] sources, string destination)
    {
        LedgerHeader first = Ledger.ReadHeader(sources[0])!;
        // A ledger of 0.1.0 stores unused settings and does not name them, so the others speak for it.
        var unused = UnusedKeys.Of(sources.Append(destination).Select(Ledger.ReadHeader).OfType<LedgerHeader>());
        foreach (string source in sources.Skip(1))
        {
            LedgerHeader header = Ledger.ReadHeader(source)!;
            if (CampaignIdentity.Difference(first, header, unused) is { } difference)
                throw new InputException($"{source} is not of the same campaign as {sources[0]}: {difference}. Nothing was merged.");
            Revisions.CheckMerges(sources[0], first, source, header);
            CheckCalibrations(sources[0], first, source, header);
            if (header.RecordContents != first.RecordContents)
                throw new InputException(
                    $"{source} holds {header.RecordContents}, but {sources[0]} holds {first.RecordContents}. Nothing was merged.");
        }

        if (Ledger.ReadHeader(destination) is { } merged && CampaignIdentity.Difference(merged, first, unused) is null)
        {
            Revisions.CheckMerges(sources[0], first, destination, merged);
            CheckCalibrations(sources[0], first, destination, merged);
        }

        return unused.ApplyTo(first);
    }

    private static void CheckCalibrations(string folder, LedgerHeader header, string otherFolder, LedgerHeader other)
    {
        if (CalibrationRecord.In(header).Difference(CalibrationRecord.In(other)) is { } difference)
            throw new InputException($"{folder} and {otherFolder} were calibrated differently, so their samples are of different models: "
                + $"{difference}. Nothing was merged. Move {otherFolder} well away, and make it again: "
                + $"a shard that is started beside {folder} takes its values.");
    }

    /// <summary>One source at a time, so that a thousand shards need neither a thousand open files nor their memory.</summary>
    private static void Join(string[] sources, Ledger merged, List<CampaignMessage> messages)
    {
        foreach (string source in sources)
        {
            using var ledger = Ledger.OpenForReading(source);
            if (ledger.Damaged > 0)
                messages.Add(CampaignMessage.Warning($"Damaged records in {source}: {ledger.Damaged}. They are left out."));
            foreach (RealisationResult result in ledger.ReadInOrder())
                merged.Append(result);
        }
    }
}
