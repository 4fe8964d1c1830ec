namespace CovFlow.Tests.Campaigns;

public sealed class StoppingRuleTests : IDisposable
{
    private static readonly CampaignSettings Settings =
        Samples.Fields(box: 200, realisations: 5000) with { Convergence = new() { Precision = 0.2 } };

    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public async Task The_rule_stops_at_the_first_count_that_is_precise_on_any_threads_and_across_a_resume()
    {
        CampaignOutcome outcome = await Settings.RunAsync(files.PathOf("one"), threads: 1);
        Assert.True(outcome.IsComplete);
        Assert.InRange(outcome.Realisations, 52, 4999);
        Assert.InRange(Worst(outcome), 0, 0.2);

        CampaignOutcome oneFewer = await (Settings with { Realisations = outcome.Realisations - 1 })
            .RunAsync(files.PathOf("many"), threads: 5);
        Assert.True(Worst(oneFewer) > 0.2);
        Expect.Warning(oneFewer.Messages, "was not reached");
        for (int again = 0; again < 2; again++)
            Assert.Equal(outcome.Realisations, (await Settings.RunAsync(files.PathOf("many"), threads: 5)).Realisations);
        Assert.Equal(outcome.Realisations, (await Settings.RunAsync(threads: 3)).Realisations);
        TestFiles.AssertSameArrays(files.PathOf("one"), files.PathOf("many"));
        Assert.Equal(RunState.Finished, CampaignStatus.Read(files.PathOf("many")).State);
    }

    [Fact]
    public void A_rule_that_cannot_be_followed_is_refused()
    {
        Expect.Refusal(() => new Campaign(Settings).CreateRun(new() { Shard = new(0, 2) }), "convergence.precision");
        Expect.Refusal(() => _ = new Campaign(Settings with { Convergence = new() { Statistics = ["bispectrum"] } }), "field_power");
    }

    private static double Worst(CampaignOutcome outcome) => outcome.Estimates[FieldPower.Key].Convergence[^1].Worst;
}
