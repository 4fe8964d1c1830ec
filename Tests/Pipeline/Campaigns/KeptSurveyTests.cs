using CovFlow.Sinks;
using CovFlow.Tests.Cli;

namespace CovFlow.Tests.Campaigns;

/// <summary>A cone of two tracers keeps a catalogue and randoms for each, which <c>measure --tracer</c> reads back.</summary>
public sealed class KeptSurveyTests : IDisposable
{
    private const double RandomsAGalaxy = 10;

    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public async Task Each_tracers_kept_catalogue_and_randoms_give_back_its_own_monopole()
    {
        string campaign = WriteCampaign();
        Campaign mocks = Campaign.Load(campaign);
        StatisticEstimate own = (await mocks.RunAsync(new() { Folder = files.PathOf("mock"), Threads = 2 })).Estimates[SurveyPower.Key];
        string[] options =
        [
            "--campaign", campaign, "--out", files.PathOf("measured"),
            "--set", $"tracers.LRG.randoms={Kept("randoms.LRG")}", "--set", $"tracers.ELG.randoms={Kept("randoms.ELG")}",
        ];

        ToolResult unchosen = await ToolRunner.RunAsync(["measure", Kept("000000.ELG"), .. options]);
        Assert.Contains("Choose one with --tracer", unchosen.Error, StringComparison.Ordinal);

        foreach (var (tracer, name) in ((string[])["LRG", "ELG"]).Index())
        {
            ToolResult result = await ToolRunner.RunAsync(["measure", Kept($"000000.{name}"), "--tracer", name, .. options]);
            Assert.True(result.Code == 0, result.Error);
            Assert.Equal(Kept($"randoms.{name}"), (string?)RunFile.Read(files.PathOf("measured"))!["settings"]!["randoms"]);

            // The randoms' noise α/n̄ beats against the galaxies' power, in about as many modes as the survey's volume holds.
            Survey survey = mocks.Blueprint.Estimators.Context.Cones[tracer].Survey;
            double noise = survey.Volume / survey.Objects, share = survey.Volume / mocks.Blueprint.Box.Volume;
            float[] measured = Samples.ReadNpy(files.PathOf("measured/survey_power/samples.npy"));
            int[] rows = [.. Enumerable.Range(0, own.Bins).Where(row => IsMonopoleOf(tracer, row))];
            Assert.Equal(3 * rows.Length, measured.Length);
            foreach (var (bin, row) in rows.Index())
            {
                double variance = 4 * (own.Mean[row] + noise) * noise / RandomsAGalaxy / (share * own.Columns["modes"][row]);
                Expect.WithinErrors(own.Mean[row], measured[bin], Math.Sqrt(variance), $"{name}, bin {bin}:");
            }
        }

        bool IsMonopoleOf(int tracer, int row) =>
            own.Columns["tracer_a"][row] == tracer && own.Columns["tracer_b"][row] == tracer && own.Columns["ell"][row] == 0;
    }

    private string Kept(string name) => files.PathOf(Path.Combine("mock", "catalogues", $"{name}.fits"));

    private string WriteCampaign() => files.Write("two.toml", $$"""
        realisations = 1
        grid = { shape = [16, 24, 16], cell = 50.0 }
        lagrangian.scheme = "zeldovich"
        light_cone = { z_min = 0.2, z_max = 0.3, mask = '{{TestMasks.Patch(files)}}' }
        bins = { k_min = 0.02, k_max = 0.05, width = 0.015 }
        output = { catalogues = 1, randoms = {{RandomsAGalaxy}}, format = "fits" }
        [[tracers]]
        name = "LRG"
        density = 1e-4
        bias = 2.0
        [[tracers]]
        name = "ELG"
        density = 2e-4
        bias = 1.0
        """);
}
