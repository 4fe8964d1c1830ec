using System.Text.Json.Nodes;

namespace CovFlow.Tests.Campaigns;

public sealed class IdleResumeTests : IDisposable
{
    private static readonly CampaignSettings Settings = Samples.Fields() with { Output = new() { Fields = 1 } };

    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public async Task A_finished_campaign_is_not_set_up_again_and_says_the_same()
    {
        var (first, before) = await RunAsync(Settings);
        var (second, after) = await RunAsync(Settings);
        Assert.True((double)before["seconds"]!["set-up"]! > 0);
        Assert.Equal(0, (double)after["seconds"]!["set-up"]!);
        Assert.True(second.IsComplete);
        Assert.Empty(first.Messages.Except(second.Messages));
        Assert.Contains("already", Assert.Single(second.Messages.Except(first.Messages)).Text, StringComparison.Ordinal);
        Assert.All(["model", "warnings"], key => Assert.Equal(before[key]!.ToJsonString(), after[key]!.ToJsonString()));

        var (extended, last) = await RunAsync(Settings with { Realisations = Settings.Realisations + 1 });
        Assert.Equal(Settings.Realisations + 1, extended.Realisations);
        Assert.True((double)last["seconds"]!["set-up"]! > 0);
    }

    [Fact]
    public async Task A_finished_campaign_still_remakes_a_lost_field()
    {
        await RunAsync(Settings);
        string field = Assert.Single(Directory.GetFiles(files.PathOf("fields"), "*.npy"));
        byte[] bytes = await File.ReadAllBytesAsync(field);
        File.Delete(field);
        await RunAsync(Settings);
        Assert.Equal(bytes, await File.ReadAllBytesAsync(field));
    }

    private async Task<(CampaignOutcome Outcome, JsonObject Run)> RunAsync(CampaignSettings settings)
    {
        CampaignOutcome outcome = await new Campaign(settings).RunAsync(new RunOptions { Folder = files.Folder, Threads = 1 });
        return (outcome, RunFile.Read(files.Folder)!);
    }
}
