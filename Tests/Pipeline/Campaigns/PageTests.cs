using System.Net;
using System.Text.Json.Nodes;
using CovFlow.Tests.Cli;

namespace CovFlow.Tests.Campaigns;

/// <summary>.ci/checks/pages.py drives the same pages in a browser.</summary>
public sealed class PageTests : IDisposable
{
    private static readonly CampaignSettings Settings = Samples.Fields(realisations: 30) with { Name = "<script>alert('{0}')</script>" };

    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public async Task The_report_stands_alone_keeps_a_name_as_text_and_can_be_written_again()
    {
        await Settings.RunAsync(files.Folder);
        string report = await File.ReadAllTextAsync(files.PathOf("report.html"));
        Assert.Contains("<h1>&lt;script&gt;alert(&#39;{0}&#39;)&lt;/script&gt;</h1>", report);
        Assert.DoesNotMatch("<script|(src|href)=\"(?!data:)", report);
        Assert.All(
            ["k [h/Mpc]", "Residuals", "Gaussian", "Correlation matrix", "x [Mpc/h]", "grid.size"], text => Assert.Contains(text, report));

        File.Delete(files.PathOf("report.html"));
        Assert.Equal(0, (await ToolRunner.RunAsync("report", files.Folder)).Code);
        Assert.Equal(report, await File.ReadAllTextAsync(files.PathOf("report.html")));
    }

    [Theory]
    [InlineData("localhost", HttpStatusCode.OK)]
    [InlineData("LocalHost:9000", HttpStatusCode.OK)]
    [InlineData("[::1]:9000", HttpStatusCode.OK)]
    [InlineData("example.org", HttpStatusCode.NotFound)]
    [InlineData("localhost.example.org", HttpStatusCode.NotFound)]
    public async Task The_live_page_answers_to_the_names_of_loopback_on_any_port_of_a_tunnel(string host, HttpStatusCode code)
    {
        await using var page = LivePage.Start(new Campaign(Settings).CreateRun());
        using var client = new HttpClient(new HttpClientHandler { UseProxy = false }) { BaseAddress = page.Address };
        client.DefaultRequestHeaders.Host = host;
        Assert.Equal(code, (await client.GetAsync("/live.js?again")).StatusCode);
    }

    [Fact]
    public async Task The_live_page_is_read_only_and_gives_the_figures_that_status_gives()
    {
        CampaignRun run = new Campaign(Settings).CreateRun(new() { Folder = files.Folder });
        await using var page = LivePage.Start(run);
        using var client = new HttpClient(new HttpClientHandler { UseProxy = false }) { BaseAddress = page.Address };
        Assert.True(page.Address.IsLoopback);
        Assert.Contains("<h1>&lt;script&gt;", await client.GetStringAsync("/"));
        Assert.Equal(HttpStatusCode.MethodNotAllowed, (await client.PostAsync("/", new StringContent(""))).StatusCode);
        Assert.Equal(HttpStatusCode.NotFound, (await client.GetAsync("/ledger.bin")).StatusCode);
        Expect.Refusal(() => LivePage.Start(run, page.Address.Port), "cannot listen");

        await run.RunAsync();
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        JsonNode live;
        do
            live = JsonNode.Parse(await client.GetStringAsync("/status.json", patience.Token))!;
        while ((string?)live["state"] == "running");

        JsonNode stored = JsonNode.Parse((await ToolRunner.RunAsync("status", files.Folder, "--json")).Out)!;
        Assert.Equal(7, stored["results"]!["field_power"]!["correlation"]!.AsArray().Count);
        Assert.Equal(stored.ToJsonString(), live.ToJsonString());
    }
}
