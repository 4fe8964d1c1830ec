using CovFlow.Sinks;
using CsCheck;

namespace CovFlow.Tests.Campaigns;

public sealed class CalibrationTests : IDisposable
{
    private static readonly CampaignSettings Settings = Samples.Fields(realisations: 4), Longer = Settings with { Realisations = 6 };

    private readonly TestFiles files = new();
    private int searches;
    private double[] used = [];

    public void Dispose() => files.Dispose();

    [Fact]
    public void A_record_gives_back_every_bit() => Gen.Double.Where(value => !double.IsNaN(value)).Array[0, 5].ForAll(
        values => Assert.Equal(
            values.Select(BitConverter.DoubleToInt64Bits),
            CalibrationRecord.Empty.With("fit", values).Find("fit")!.Select(BitConverter.DoubleToInt64Bits)),
        cases: 200);

    [Fact]
    public async Task A_plan_searches_for_the_run_and_its_resume_but_not_for_other_physics()
    {
        await new Campaign(Samples.Fields(box: 500)).PlanAsync(Options("one"));
        await new Campaign(Settings).PlanAsync(Options("one"));
        await RunAsync("one");
        await new Campaign(Longer).RunAsync(Options("one", problem: 2));
        await new Campaign(Longer).RunAsync(Options("one"));
        Assert.Equal(2, searches);
        Assert.Equal(Found(2), used);
        Assert.Equal(Found(2)[0], (double)RunFile.Read(files.PathOf("one"))!["calibrations"]!["fit"]![0]!);
        Assert.False(File.Exists(files.PathOf($"one/{StoredCalibrations.FileName}")));
    }

    [Fact]
    public async Task A_campaign_without_a_search_records_nothing()
    {
        await Settings.RunAsync(files.Folder);
        Assert.Equal(new Blueprint(Settings).Identity.Header.Notes, Ledger.ReadHeader(files.Folder)!.Notes);
        Assert.False(RunFile.Read(files.Folder)!.ContainsKey("calibrations"));
    }

    [Fact]
    public async Task The_cache_serves_the_same_problem_unless_it_is_damaged()
    {
        string cache = files.PathOf("cache");
        Task RunCachedAsync(string folder, double problem) =>
            new Campaign(Settings).RunAsync(Options(folder, problem) with { CacheFolder = cache });
        await RunCachedAsync("a", 1);
        await RunCachedAsync("b", 1);
        Assert.Equal(Found(1), used);

        string entry = Assert.Single(Directory.GetFiles(cache, "*.calibration"));
        byte[] bytes = await File.ReadAllBytesAsync(entry);
        bytes[0] ^= 1;
        await File.WriteAllBytesAsync(entry, bytes);
        await RunCachedAsync("c", 1);
        Assert.Equal(Found(2), used);
        await RunCachedAsync("d", 2);
        Assert.Equal(Found(3), used);
    }

    [Fact]
    public async Task Shards_share_a_search_and_the_merged_folder_keeps_it()
    {
        await new Campaign(Samples.Fields(box: 500)).RunAsync(Options("all/other"));
        CampaignFolder.Merge([await RunAsync("all/shard-0", "0/2"), await RunAsync("all/shard-1", "1/2")], files.PathOf("merged"));
        await new Campaign(Longer).RunAsync(Options("merged"));
        Assert.Equal(2, searches);
        Assert.Equal(Found(2), used);
    }

    [Fact]
    public async Task A_submission_takes_the_values_of_started_shards_and_hands_them_on()
    {
        await RunAsync("all/shard-0", "0/2");
        var campaign = new Campaign(Settings);
        CampaignPlan plan = await campaign.PlanAsync(Options("") with { Folder = null, ShardsFolder = files.PathOf("all") });
        using (var folder = ResultsFolder.Claim(files.PathOf("far/shard-1"), campaign.Blueprint.Identity))
            folder.Adopt(plan.Calibrations);
        await RunAsync("far/shard-1", "1/2");
        Assert.Equal(1, searches);

        using var started = ResultsFolder.Claim(files.PathOf("all/shard-0"), campaign.Blueprint.Identity);
        Assert.Throws<InputException>(() => started.Adopt(CalibrationRecord.Empty.With("fit", [7])));
    }

    [Fact]
    public async Task Shards_that_were_calibrated_apart_are_not_merged()
    {
        string[] shards = [await RunAsync("here/shard-0", "0/2"), await RunAsync("there/shard-1", "1/2")];
        var error = Assert.Throws<InputException>(() => CampaignFolder.Merge(shards, files.PathOf("merged")));
        Assert.Contains("fit is [0.3333333333333333 Infinity] against [0.6666666666666666", error.Message, StringComparison.Ordinal);
        Assert.False(Directory.Exists(files.PathOf("merged")));
        Assert.Throws<InputException>(() => CampaignFolder.Merge([shards[0]], shards[1]));
    }

    /// <summary>No two searches end alike.</summary>
    private static double[] Found(int search) => [search / 3.0, double.PositiveInfinity];

    private RunOptions Options(string folder, double problem = 1) => new()
    {
        Folder = files.PathOf(folder),
        Threads = 1,
        ExtraSetUp = setUp => used = setUp.Calibrate("fit", [problem], () => Found(++searches)),
    };

    private async Task<string> RunAsync(string folder, string shard = "0/1")
    {
        await new Campaign(Settings).RunAsync(Options(folder) with { Shard = Shard.Parse(shard) });
        return files.PathOf(folder);
    }
}
