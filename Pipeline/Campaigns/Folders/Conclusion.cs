using System.Text.Json;
using System.Text.Json.Nodes;

namespace CovFlow.Campaigns;

/// <summary>What is written once the matrices are: their figures in run.json, and the report.</summary>
internal static class Conclusion
{
    /// <param name="remarks">What was said of the ledger and the results, as against the set-up.</param>
    public static void Write(string folder, JsonObject run, WrittenResults written, IReadOnlyList<CampaignMessage> remarks)
    {
        RunFile.SetRemarks(run, remarks);
        if (written.Alpha is { } alpha && run["model"] is JsonObject model)
            model["alpha"] = JsonSerializer.SerializeToNode(alpha, RunFile.Json);
        run["convergence"] = new JsonObject(written.Estimates.Select(estimate => KeyValuePair.Create(
            estimate.Name,
            JsonSerializer.SerializeToNode(ConvergenceFigures.Of(estimate, RunFile.ParametersIn(run)), RunFile.Json))));
        RunFile.Write(folder, run);
        Report.Write(CampaignView.Of(run, written.Estimates), folder);
    }
}
