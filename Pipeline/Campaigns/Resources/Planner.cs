using System.Diagnostics;

namespace CovFlow.Campaigns;

/// <summary>Works out what a campaign will cost, by setting it up and timing the real graph.</summary>
internal static class Planner
{
    private static readonly TimeSpan LongEnough = TimeSpan.FromSeconds(1.5);

    public static async Task<CampaignPlan> PlanAsync(Blueprint blueprint, RunOptions options, CancellationToken cancellation)
    {
        var resources = ResourcePlan.For(blueprint, options);
        using ResultsFolder? folder = options.Folder is null ? null : ResultsFolder.Claim(options.Folder, blueprint.Identity);
        using var prepared = new PreparedCampaign(blueprint, resources.Threads, cancellation, options.CacheFolder);
        CampaignMessage[] messages = [.. blueprint.Messages, .. prepared.Messages];
        if (folder is { HasLedger: false })
        {
            foreach (StatisticLayout layout in prepared.Layouts)
                ResultWriter.WriteSummary(folder.Path, layout, new CovarianceAccumulator(layout.Bins).Snapshot(layout.Name));
            RunFile.Write(folder.Path, RunFile.Describe(RunState.Planned, blueprint, prepared, messages));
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

        return new CampaignPlan(
            resources.Threads, resources.AtOnce, resources.PeakBytes, ResourcePlan.DiskBytes(blueprint), prepared.SetUpTime,
            TimeSpan.FromSeconds(Math.Min(each.TotalSeconds * blueprint.Settings.Realisations, 1e11)), messages);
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
