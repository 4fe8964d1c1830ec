namespace CovFlow.Tests.Campaigns;

/// <summary>Data/format-1 was written by version 0.1.0, and must never be written again: it stands for what users have stored.</summary>
public sealed class StoredFormatTests : IDisposable
{
    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public async Task A_campaign_of_format_1_opens_whole_and_extends_as_if_it_had_never_stopped()
    {
        string stored = TestFiles.Data("format-1/finished"), folder = files.PathOf("extended");
        foreach (string file in TestFiles.Contents(stored).Keys)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.Combine(folder, file))!);
            File.Copy(Path.Combine(stored, file), Path.Combine(folder, file));
        }

        Assert.Equal((RunState.Finished, 12), (CampaignStatus.Read(folder).State, CampaignStatus.Read(folder).Completed));
        string campaign = TestFiles.Data("format-1/campaign.toml");
        await Campaign.Load(campaign).RunAsync(new() { Folder = folder });
        Assert.Equal(TestFiles.Contents(stored, "samples.npy"), TestFiles.Contents(folder, "samples.npy"));
        Assert.Equal(TestFiles.Contents(stored, "covariance.npy"), TestFiles.Contents(folder, "covariance.npy"));

        List<long> made = [];
        var longer = Campaign.Load(campaign, "realisations=20");
        CampaignOutcome extended =
            await longer.RunAsync(new() { Folder = folder, Sinks = [new ActionSink(result => made.Add(result.Index))] });
        Assert.Equal([12, 13, 14, 15, 16, 17, 18, 19], made);

        // Another processor rounds differently, and may then draw one object more or fewer. Other
        // random numbers would differ by tens of percent.
        foreach (var (name, fresh) in (await longer.RunAsync()).Estimates)
        {
            Expect.Close(fresh.Mean, extended.Estimates[name].Mean, 1e-3);
            Expect.Close(fresh.Variance, extended.Estimates[name].Variance, 1e-2);
        }
    }
}
