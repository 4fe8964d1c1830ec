using CovFlow.Sinks;

namespace CovFlow.Tests.Campaigns;

/// <summary>A Gaussian field and its opposite have the same power spectrum, so the second of each pair adds nothing.</summary>
public sealed class PairedCampaignTests : IDisposable
{
    private static readonly CampaignSettings Settings = Samples.Fields(realisations: 41) with
    {
        Distribution = new() { Kind = DistributionKind.Gaussian },
        Modes = new() { Paired = true },
    };

    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public async Task Merged_shards_give_the_errors_of_the_pairs()
    {
        StatisticEstimate evens = (await RunShardAsync(0)).Estimates[FieldPower.Key];
        await RunShardAsync(1);
        CampaignFolder.Merge([files.PathOf("0"), files.PathOf("1")], files.PathOf("merged"));
        StatisticEstimate whole = (await Settings.RunAsync(files.PathOf("whole"))).Estimates[FieldPower.Key];
        TestFiles.AssertSameArrays(files.PathOf("whole"), files.PathOf("merged"));
        Assert.Equal(TestFiles.Contents(files.PathOf("whole"), "summary.txt"), TestFiles.Contents(files.PathOf("merged"), "summary.txt"));
        Assert.Equal((21.0 - whole.Bins - 2) / 20, whole.HartlapFactor);
        Assert.Equal(evens.HartlapFactor, whole.HartlapFactor);

        StatisticEstimate pairs = (await (Settings with { Realisations = 42 }).RunAsync()).Estimates[FieldPower.Key];
        Expect.Close(evens.Error, pairs.Error, 1e-4);

        Task<CampaignOutcome> RunShardAsync(int index) =>
            new Campaign(Settings).RunAsync(new() { Folder = files.PathOf($"{index}"), Shard = new(index, 2), Threads = 1 });
    }

    [Fact]
    public async Task The_stopping_rule_counts_pairs_and_splits_none()
    {
        CampaignOutcome outcome = await (Settings with { Realisations = 5000, Convergence = new() { Precision = 0.25 } }).RunAsync();

        // √(2/(n − 1)) ≤ 0.25 needs 33 draws.
        Assert.InRange(outcome.Realisations, 66, 4999);
        Assert.Equal(0, outcome.Realisations % 2);
        Assert.InRange(outcome.Estimates[FieldPower.Key].Convergence[^1].Worst, 0, 0.25);
    }
}
