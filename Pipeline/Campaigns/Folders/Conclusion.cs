using System.Text.Json;
using System.Text.Json.Nodes;

namespace CovFlow.Campaigns;

/// <summary>What is written once the matrices are: their figures in run.json, and the report.</summary>
internal static class Conclusion
{
    private static readonly string[] ReportedKeys = ["version", "state", "error", "warnings", "settings", "counts"];

    /// <param name="remarks">What was said of the ledger and the results, as against the set-up.</param>
    public static void Write(string folder, JsonObject run, WrittenResults written, IReadOnlyList<CampaignMessage> remarks)
    {
        RunFile.SetRemarks(run, remarks);
        if (written.Alpha is { } alpha && run["model"] is JsonObject model)
            model["alpha"] = JsonSerializer.SerializeToNode(alpha, RunFile.Json);
        run["convergence"] = new JsonObject(written.Estimates.Select(estimate => KeyValuePair.Create(
            estimate.Name,
            JsonSerializer.SerializeToNode(ConvergenceFigures.Of(estimate, RunFile.ParametersIn(run)), RunFile.Json))));
        RunFile.SetStamp(run, written.Stamp);

        // run.json vouches for the report, so a stale report must be gone before it is written.
        string report = Path.Combine(folder, Report.FileName);
        bool reportStands = written.WereUpToDate && File.Exists(report) && TellTheSame(RunFile.Read(folder), run);
        if (!reportStands)
            File.Delete(report);
        RunFile.Write(folder, run);
        if (!reportStands)
            Report.Write(CampaignView.Of(run, written.Estimates), folder);
    }

    /// <summary>Timings and notes aside: the report goes on showing those of the run that made the results.</summary>
    private static bool TellTheSame(JsonObject? earlier, JsonObject run) =>
        ReportedKeys.All(key => earlier?[key]?.ToJsonString() == run[key]?.ToJsonString());
}
