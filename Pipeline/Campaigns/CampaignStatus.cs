using System.Text.Json.Nodes;

namespace CovFlow.Campaigns;

/// <summary>How a results folder stands, whether or not a run is using it.</summary>
/// <param name="Completed">The realisations in the ledger.</param>
/// <param name="Rate">Realisations a second in the present or the last run.</param>
/// <param name="Error">The fault that ended the last run, if one did.</param>
public sealed record CampaignStatus(
    RunState State, string? Name, long Completed, long Total, double Rate, IReadOnlyList<string> Statistics, IReadOnlyList<string> Warnings,
    string? Error)
{
    /// <summary>At the present or last rate; null if there is none.</summary>
    public TimeSpan? TimeLeft => new CampaignProgress(Completed, Total, Rate, TimeSpan.Zero, []).TimeLeft;

    /// <summary>Reads a folder without changing it.</summary>
    /// <exception cref="InputException">It holds no results.</exception>
    public static CampaignStatus Read(string folder)
    {
        JsonObject? run = RunFile.Read(folder);
        bool held = FolderLock.IsHeld(folder);
        using Ledger? ledger = Ledger.ReadHeader(folder) is null ? null : Ledger.OpenForReading(folder);
        if (run is null && ledger is null && !held)
            throw new InputException($"{folder} holds no results. Give the folder that `covflow run` wrote.");

        long completed = ledger?.Count ?? 0, total = Math.Max(completed, (long?)run?["counts"]?["total"] ?? 0);
        RunState recorded = run is null ? RunState.Stopped : RunFile.StateIn(run);
        RunState state = recorded switch
        {
            _ when held => RunState.Running,
            RunState.Running => RunState.Stopped,
            RunState.Finished when completed < total => RunState.Stopped,
            _ => recorded,
        };
        string[] statistics = ledger is null
            ? RunFile.Strings(run?["settings"]?["statistics"])
            : [.. ledger.Header.Statistics.Select(layout => layout.Name)];
        return Of(run, state, completed, statistics);
    }

    internal static CampaignStatus Of(JsonObject? run, RunState state, long completed, IReadOnlyList<string> statistics) => new(
        state,
        (string?)run?["settings"]?["name"],
        completed,
        Math.Max(completed, (long?)run?["counts"]?["total"] ?? 0),
        (double?)run?["rate"] ?? 0,
        statistics,
        RunFile.Strings(run?["warnings"]),
        (string?)run?["error"]);
}
