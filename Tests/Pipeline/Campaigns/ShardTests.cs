using CsCheck;

namespace CovFlow.Tests.Campaigns;

public sealed class ShardTests : IDisposable
{
    private static readonly CampaignSettings Settings = Samples.Fields(realisations: 20).WithObjects() with
    {
        Statistics = [FieldPower.Key, CataloguePower.Key],
        Output = new() { Fields = 2, Catalogues = 4 },
    };

    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public async Task Merged_shards_have_the_bytes_of_one_run_and_count_each_realisation_once()
    {
        await Settings.RunAsync(files.PathOf("whole"));
        string[] shards = [await RunAsync("0/3"), await RunAsync("2/3"), await RunAsync("1/2"), await RunAsync("1/3")];
        MergeOutcome outcome = CampaignFolder.Merge([.. shards, shards[0]], files.PathOf("merged"));

        Assert.Equal((20, 0), (outcome.Realisations, outcome.Missing));
        TestFiles.AssertSameArrays(files.PathOf("whole"), files.PathOf("merged"));
        Assert.Equal(TestFiles.Contents(files.PathOf("whole"), "*.txt"), TestFiles.Contents(files.PathOf("merged"), "*.txt"));
        Assert.Equal(RunState.Finished, CampaignStatus.Read(files.PathOf("merged")).State);
    }

    [Fact]
    public async Task A_merge_names_what_is_missing_and_a_run_can_finish_it()
    {
        string merged = files.PathOf("merged"), unstarted = Directory.CreateDirectory(files.PathOf("idle")).FullName;
        MergeOutcome outcome =
            CampaignFolder.Merge([await RunAsync("0/3"), await RunAsync("2/3", Settings with { Realisations = 15 }), unstarted], merged);
        Assert.Equal((12, 8), (outcome.Realisations, outcome.Missing));
        Expect.Message(outcome.Messages, "missing: 1–16 in steps of 3, 17, 19.");
        Expect.Message(outcome.Messages, "idle has no ledger");
        Assert.Equal(RunState.Stopped, CampaignStatus.Read(merged).State);

        await Settings.RunAsync(merged);
        await Settings.RunAsync(files.PathOf("whole"));
        TestFiles.AssertSameArrays(files.PathOf("whole"), merged);
        Assert.DoesNotContain(CampaignStatus.Read(merged).Warnings, warning => warning.Contains("missing", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Shards_of_other_physics_are_refused_and_nothing_is_written()
    {
        string[] shards = [await RunAsync("0/2"), await RunAsync("1/2", Settings with { Seed = 2 })];
        Expect.Refusal(() => CampaignFolder.Merge(shards, files.PathOf("merged")), "seed", "Nothing was merged");
        Expect.Refusal(() => CampaignFolder.Merge([files.PathOf("nowhere")], files.PathOf("merged")), "is not a folder");
        Assert.False(Directory.Exists(files.PathOf("merged")));
        Expect.Refusal(() => CampaignFolder.Merge([shards[0]], shards[1]), "other physics");
    }

    [Theory]
    [InlineData("{\"counts\":")]
    [InlineData("{\"counts\": {\"total\": \"many\"}}")]
    [InlineData("{\"settings\": 3}")]
    public async Task A_spoilt_run_file_costs_no_realisation(string text)
    {
        string shard = await RunAsync("0/2");
        await File.WriteAllTextAsync(Path.Combine(shard, RunFile.FileName), text);
        Assert.Equal(10, CampaignStatus.Read(shard).Completed);
        MergeOutcome outcome = CampaignFolder.Merge([shard], files.PathOf("merged"));
        Assert.Equal(10, outcome.Realisations);
        Expect.Message(outcome.Messages, "cannot be named");
    }

    [Fact]
    public async Task A_shard_with_no_realisations_finishes()
    {
        string folder = await RunAsync("4/5", Settings with { Realisations = 2 });
        Assert.Equal((RunState.Finished, 0), (CampaignStatus.Read(folder).State, CampaignStatus.Read(folder).Completed));
    }

    [Theory]
    [InlineData("3/3")]
    [InlineData("-1/3")]
    [InlineData("1")]
    [InlineData("a/b")]
    public void Other_text_is_not_a_shard(string text) => Expect.Refusal(() => Shard.Parse(text), text);

    [Fact]
    public void The_shares_are_what_counting_gives() => Gen.Select(Gen.Int[1, 9], Gen.Int[1, 40]).ForAll(
        pair => Assert.All(Enumerable.Range(0, pair.Item1), index =>
            Assert.Equal(
                Enumerable.Range(0, pair.Item2).Count(i => i % pair.Item1 == index), new Shard(index, pair.Item1).ShareOf(pair.Item2))),
        100);

    [Fact]
    public void Missing_ranges_read_back_as_the_missing_numbers() => Gen.Bool.Array[1, 40].ForAll(
        present =>
        {
            long[] all = [.. Enumerable.Range(0, present.Length).Select(i => (long)i)];
            IEnumerable<long> named = IndexRanges.Missing(all.Where(i => present[i]), present.Length).ToString()
                .Split(", ", StringSplitOptions.RemoveEmptyEntries)
                .Select(range => range.Replace(" in steps of ", "–", StringComparison.Ordinal).Split('–').Select(long.Parse).ToArray())
                .SelectMany(
                    n => all.Where(i => i >= n[0] && i <= n[Math.Min(1, n.Length - 1)] && (n.Length < 3 || (i - n[0]) % n[2] == 0)));
            Assert.Equal(all.Where(i => !present[i]), named);
        },
        200);

    private async Task<string> RunAsync(string shard, CampaignSettings? settings = null)
    {
        string folder = files.PathOf(shard.Replace('/', '-'));
        CampaignOutcome outcome = await new Campaign(settings ?? Settings).RunAsync(new() { Folder = folder, Shard = Shard.Parse(shard) });
        Assert.True(outcome.IsComplete);
        return folder;
    }
}
