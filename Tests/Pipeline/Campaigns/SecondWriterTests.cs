using CovFlow.Sinks;

namespace CovFlow.Tests.Campaigns;

public sealed class SecondWriterTests : IDisposable
{
    private static readonly CampaignSettings Settings = Samples.Fields();

    private readonly TestFiles files = new();
    private readonly LedgerHeader header = new CampaignIdentity(Settings).Header with { Statistics = Settings.Layouts() };

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData(2, 16, "seed was 2")]
    [InlineData(null, 32, "but this campaign measures")]
    public void A_ledger_that_appears_after_the_claim_is_checked_and_left_untouched(int? seed, int size, string reason)
    {
        using var folder = ResultsFolder.Claim(files.Folder, header);
        var rival = new CampaignIdentity(Settings with { Seed = seed ?? Settings.Seed });
        Ledger.Create(files.Folder, rival.Header with { Statistics = Samples.Fields(size).Layouts() }).Dispose();
        File.AppendAllText(files.PathOf(Ledger.FileName), "torn");
        var before = TestFiles.Contents(files.Folder);
        Expect.Refusal(() => folder.OpenLedger(header), reason);
        Assert.Equal(before, TestFiles.Contents(files.Folder));
    }

    [Fact]
    public async Task A_record_from_a_writer_without_a_lease_is_not_overwritten()
    {
        List<RealisationResult> results = [];
        await new Campaign(Settings).RunAsync(new RunOptions { Sinks = [new ActionSink(results.Add)] });
        using Ledger ours = Ledger.Create(files.Folder, header), theirs = Ledger.OpenForAppend(files.Folder);
        theirs.Append(results[0]);
        Assert.Throws<LostClaimException>(() => ours.Append(results[1]));
        using var after = Ledger.OpenForReading(files.Folder);
        Assert.Equal([results[0].Index], after.Indices());
    }

    [Fact]
    public async Task A_run_that_loses_its_claim_stops_and_writes_no_results()
    {
        bool evicted = false;
        var evict = new ActionSink(_ =>
        {
            if (evicted)
                return;
            evicted = true;
            File.Delete(Assert.Single(OwnerFile.AllIn(files.Folder)).Path);
            Thread.Sleep(LeaseTimes.Usual.Trust + LeaseTimes.Usual.Poll);
        });
        var options = new RunOptions { Folder = files.Folder, Threads = 1, Sinks = [evict] };
        var error = await Assert.ThrowsAnyAsync<IOException>(() => new Campaign(Settings with { Realisations = 200 }).RunAsync(options));
        Assert.Contains("lost its claim", error.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("make room", error.Message, StringComparison.Ordinal);
        Assert.Empty(TestFiles.Contents(files.Folder, "samples.npy"));
        Assert.NotEqual(RunState.Failed, RunFile.StateOf(files.Folder));
    }
}
