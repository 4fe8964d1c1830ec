using System.Diagnostics;
using System.Text.Json.Nodes;

namespace CovFlow.Campaigns;

/// <summary>Works out what a campaign will cost, by setting it up and timing the real graph.</summary>
internal static class Planner
{
    /// <summary>Keeps an absurd estimate within a TimeSpan.</summary>
    public const double MostSeconds = 1e11;

    private static readonly TimeSpan LongEnough = TimeSpan.FromSeconds(1.5);

    public static async Task<CampaignPlan> PlanAsync(Blueprint blueprint, RunOptions options, CancellationToken cancellation)
    {
        var resources = ResourcePlan.For(blueprint, options);
        using ResultsFolder? folder = options.Folder is null ? null : ResultsFolder.Claim(options.Folder, blueprint.Identity);
        using var prepared = new PreparedCampaign(blueprint, resources.Threads, cancellation, options, folder);
        List<CampaignMessage> messages = [.. blueprint.Messages, .. prepared.Messages];
        if (folder is { HasLedger: false })
        {
            JsonObject run = RunFile.Describe(RunState.Planned, blueprint, SetUpSummary.Of(prepared), messages);
            PlannedFiles.Write(folder.Path, run, prepared.Layouts);
        }

        // The first batch compiles the kernels, and is trusted only when it is so long that this cannot matter.
        TimeSpan each;
        for (int count = resources.AtOnce; ; count *= 3)
        {
            TimeSpan time = await TimeAsync(blueprint, prepared, resources, count, cancellation).ConfigureAwait(false);
            each = time / count;
            if (time > (count == resources.AtOnce ? 4 : 1) * LongEnough)
                break;
        }

        TimeSpan making = TimeSpan.FromSeconds(Math.Min(each.TotalSeconds * blueprint.Settings.Realisations, MostSeconds));
        TimeSpan writing = TimeSpan.Zero;
        try
        {
            writing = WritingTrial.Estimate(resources.Matrices, blueprint.Settings, resources.Threads, folder?.Path, cancellation);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            messages.Add(CampaignMessage.Warning($"The time leaves out writing the matrices, whose trial failed: {error.Message}"));
        }

        long disk = ResourcePlan.DiskBytes(blueprint);
        TimeSpan setUp = blueprint.ReadingTime + prepared.SetUpTime;
        return new(resources.Threads, resources.AtOnce, resources.PeakBytes, disk, setUp, making + writing, messages)
        {
            WritingTime = writing,
            Calibrations = prepared.Calibrations,
        };
    }

    private static async Task<TimeSpan> TimeAsync(
        Blueprint blueprint, PreparedCampaign prepared, ResourcePlan resources, int count, CancellationToken cancellation)
    {
        using var graph = new CampaignGraph(blueprint, prepared.CreateStages(KeptOutputs.None), [], resources, cancellation);
        long start = Stopwatch.GetTimestamp();
        await graph.RunAsync(Enumerable.Range(0, count).Select(index => (long)index)).ConfigureAwait(false);
        cancellation.ThrowIfCancellationRequested();
        return Stopwatch.GetElapsedTime(start);
    }
}
