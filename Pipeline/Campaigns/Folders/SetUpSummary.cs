using System.Text.Json;
using System.Text.Json.Nodes;

namespace CovFlow.Campaigns;

/// <summary>What a folder records of the set-up: all that a run needs of it, if there is no realisation to make.</summary>
/// <param name="Figures">The model of run.json.</param>
internal sealed record SetUpSummary(
    IReadOnlyList<StatisticLayout> Layouts, IReadOnlyList<CampaignMessage> Messages, JsonNode? Figures, TimeSpan Time,
    CalibrationRecord Calibrations)
{
    public static SetUpSummary Of(PreparedCampaign prepared) => new(
        prepared.Layouts, prepared.Messages, JsonSerializer.SerializeToNode(prepared.Figures, RunFile.Json), prepared.SetUpTime,
        prepared.Calibrations);

    /// <summary>Null unless this version has finished this very campaign in the folder, so that a set-up would find the same.</summary>
    public static SetUpSummary? OfFinishedRun(ResultsFolder folder, Blueprint blueprint, Shard shard)
    {
        if (RunFile.Read(folder.Path) is not { } run || !HasFinished(run, blueprint, shard))
            return null;
        if (Ledger.ReadHeader(folder.Path) is not { } stored)
            return null;
        var measured = blueprint.Estimators.All.Select(statistic => (statistic.Name, statistic.Bins));
        if (!measured.SequenceEqual(stored.Statistics.Select(layout => (layout.Name, layout.Bins))))
            return null;

        string[] others = [.. RunFile.Strings(run["remarks"]), .. blueprint.Messages.Select(message => message.Text)];
        CampaignMessage[] messages =
        [
            .. RunFile.Strings(run["notes"]).Except(others).Select(text => CampaignMessage.Note($"{text}")),
            .. RunFile.Strings(run["warnings"]).Except(others).Select(text => CampaignMessage.Warning($"{text}")),
        ];
        return new(stored.Statistics, messages, run["model"], TimeSpan.Zero, CalibrationRecord.In(stored));
    }

    private static bool HasFinished(JsonObject run, Blueprint blueprint, Shard shard) =>
        RunFile.StateIn(run) == RunState.Finished
        && run["version"]?.ToString() == RunFile.Version
        && run["seconds"] is not null // A merge has none, and its model may be another version's.
        && run["shard"]?.ToString() == (shard == Shard.Whole ? null : shard.ToString())
        && run["settings"]?.ToJsonString() == FlatSettings.ToJson(blueprint.Settings).ToJsonString();
}
