using System.Collections.Concurrent;
using CovFlow.Sinks;

namespace CovFlow.Tests.Campaigns;

/// <summary>What a run writes again, what it leaves, and what it clears away.</summary>
public sealed class StaleFileTests : IDisposable
{
    private static readonly CampaignSettings Settings = Samples.Fields() with { Statistics = [FieldPower.Key, OnePoint.Key] };

    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData(3)]
    [InlineData(20)]
    public async Task A_resume_with_nothing_to_do_rewrites_no_result_and_gives_the_same_estimates(int realisations)
    {
        string folder = files.PathOf("out");
        CampaignSettings settings = Settings with { Realisations = realisations };
        CampaignOutcome first = await settings.RunAsync(folder);
        var written = TimesOfWriting(folder);
        string convergence = RunFile.Read(folder)!["convergence"]!.ToJsonString();
        CampaignOutcome again = await settings.RunAsync(folder);
        Assert.Equal(written, TimesOfWriting(folder));
        Assert.Equal(convergence, RunFile.Read(folder)!["convergence"]!.ToJsonString());
        Assert.Equal(first.Messages.Where(message => message.IsWarning), again.Messages.Where(message => message.IsWarning));

        Directory.Delete(folder, recursive: true);
        foreach (var (name, estimate) in first.Estimates)
        {
            Assert.Equal(estimate.Covariance(), again.Estimates[name].Covariance());
            Assert.Equal(estimate.VarianceError, again.Estimates[name].VarianceError);
        }
    }

    [Fact]
    public async Task Results_that_were_deleted_or_changed_are_written_again()
    {
        await Settings.RunAsync(files.Folder);
        var arrays = TestFiles.Contents(files.Folder, "*.npy");
        Action[] mishaps =
        [
            () => File.Delete(files.PathOf("joint/correlation.npy")),
            () => File.WriteAllBytes(files.PathOf("joint/covariance.npy"), File.ReadAllBytes(files.PathOf("joint/correlation.npy"))),
            () => File.Delete(files.PathOf(Report.FileName)),
        ];
        foreach (Action mishap in mishaps)
        {
            mishap();
            await Settings.RunAsync(files.Folder);
            Assert.Equal(arrays, TestFiles.Contents(files.Folder, "*.npy"));
            Assert.True(File.Exists(files.PathOf(Report.FileName)));
        }

        await (Settings with { Name = "a new name" }).RunAsync(files.Folder);
        Assert.Contains("a new name", await File.ReadAllTextAsync(files.PathOf(Report.FileName)));
    }

    [Fact]
    public async Task A_late_subscriber_is_caught_up_from_the_ledger()
    {
        StatisticEstimate expected = (await (Settings with { Realisations = 6 }).RunAsync()).Estimates[FieldPower.Key];
        await (Settings with { Realisations = 3 }).RunAsync(files.Folder);
        var seen = new BlockingCollection<StatisticEstimate>();
        StatisticEstimate? first = null;
        IDisposable? subscription = null;
        CampaignRun run = null!;
        var sink = new ActionSink(result =>
        {
            if (result.Index == 4)
                subscription = run.Statistics.Subscribe(estimates => seen.Add(estimates[FieldPower.Key]));
            if (result.Index == 5)
                Assert.True(seen.TryTake(out first, TimeSpan.FromMinutes(1)));
        });
        run = new Campaign(Settings).CreateRun(new() { Folder = files.Folder, Threads = 1, Sinks = [sink] });
        await run.RunAsync();
        subscription?.Dispose();
        Assert.Equal(expected.Covariance(), first?.Covariance());
    }

    [Fact]
    public async Task The_stopping_rule_leaves_the_kept_files_of_its_own_realisations_only()
    {
        Directory.CreateDirectory(files.PathOf("fields"));
        string surplus = files.Write("fields/000900.redshifts.npy", ""), own = files.Write("fields/000900.png", "");
        CampaignSettings settings =
            Samples.Fields(realisations: 1000) with { Convergence = new() { Precision = 0.5 }, Output = new() { Fields = 1000 } };
        CampaignOutcome outcome = await settings.RunAsync(files.Folder, threads: 4);
        Assert.False(File.Exists(surplus));
        string[] wanted = [.. Enumerable.Range(0, (int)outcome.Realisations).Select(index => files.PathOf($"fields/{index:D6}.npy")), own];
        Assert.Equal(wanted.Select(Path.GetFullPath), Directory.GetFiles(files.PathOf("fields")).Order(StringComparer.Ordinal));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_run_clears_away_the_predictions_of_another_plan_and_nothing_else(bool isListed)
    {
        Plan(Settings);
        if (!isListed)
        {
            // As version 0.1.0 wrote it.
            var run = RunFile.Read(files.Folder)!;
            run.Remove("predictions");
            RunFile.Write(files.Folder, run);
        }

        string own = files.Write("field_power/covariance_mine.npy", "mine");
        await (Settings with { Statistics = [Histogram.Key] }).RunAsync(files.Folder);
        Assert.Equal(Path.GetFullPath(own), Assert.Single(Directory.GetFiles(files.PathOf(FieldPower.Key))));
        Assert.False(Directory.Exists(files.PathOf(OnePoint.Key)));
    }

    [Fact]
    public void A_plan_replaces_an_earlier_one()
    {
        Plan(Settings);
        Plan(Settings with { Statistics = [OnePoint.Key] });
        Assert.Equal([Path.Combine(OnePoint.Key, "summary.txt"), RunFile.FileName], TestFiles.Contents(files.Folder).Keys);
    }

    private static Dictionary<string, DateTime> TimesOfWriting(string folder) =>
        Directory.GetFiles(folder, "*", SearchOption.AllDirectories).Where(path => Path.GetExtension(path) is ".npy" or ".txt" or ".html")
            .ToDictionary(path => path, File.GetLastWriteTimeUtc);

    /// <summary>Writes what <c>plan --out</c> does, without its timed trial.</summary>
    private void Plan(CampaignSettings settings)
    {
        var blueprint = new Blueprint(settings);
        using var prepared = new PreparedCampaign(blueprint, 1, default);
        PlannedFiles.Write(files.Folder, RunFile.Describe(RunState.Planned, blueprint, SetUpSummary.Of(prepared), []), prepared.Layouts);
    }
}
