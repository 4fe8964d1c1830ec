using CovFlow.Sinks;
using CovFlow.Tests.Cli;
using Xunit.Abstractions;

namespace CovFlow.Tests.Campaigns;

/// <summary>From a mock's kept catalogues to their multipoles, and from those back to a campaign.</summary>
public sealed class SurveyRoundTripTests(ITestOutputHelper output) : IDisposable
{
    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData(OutputFormat.Fits, "fits")]
    [InlineData(OutputFormat.Hdf5, "hdf5")]
    [InlineData(OutputFormat.Npy, "npy")]
    public async Task Kept_catalogues_give_back_the_mocks_own_sample_and_its_survey(OutputFormat format, string ending)
    {
        CampaignSettings truth = Truth(1) with { Output = new() { Catalogues = 1, Format = format } };
        StatisticEstimate own = (await truth.RunAsync(files.PathOf("mock"))).Estimates[SurveyPower.Key];
        string randoms = files.PathOf($"mock/catalogues/randoms.LRG.{ending}");
        var request = new Measurement { File = files.PathOf($"mock/catalogues/000000.LRG.{ending}"), Randoms = randoms, Campaign = truth };
        MeasurementOutcome outcome = request.Run(new() { Folder = files.PathOf("measured"), Threads = 2 });
        Assert.DoesNotContain(outcome.Messages, message => message.IsWarning);

        // The randoms' noise α/n̄ beats against the galaxies' power, in about as many modes as the survey's volume holds.
        Survey survey = SurveyOf(truth);
        int bins = own.Bins / 3;
        double noise = survey.Volume / survey.Objects, share = survey.Volume / new Blueprint(truth).Box.Volume;
        foreach (var (bin, value) in outcome.Values[SurveyPower.Key].ToArray().Index())
        {
            double variance = 4 * ((4 * (bin / bins)) + 1) * (own.Mean[bin % bins] + noise) * noise / truth.Output.Randoms;
            Expect.WithinErrors(own.Mean[bin], value, Math.Sqrt(variance / (share * own.Columns["modes"][bin])), $"Bin {bin}:");
        }

        // So many randoms give the area to 0.2%, and n(z) to about 1%.
        Survey traced = SurveyOf(FromRandoms(truth, randoms));
        Expect.Close(survey.Mask!.Mean, traced.Mask!.Mean, 0.01);
        Expect.Close(survey.Objects, traced.Objects, 0.01);
        Assert.All((double[])[0.22, 0.28, 0.33], z => Expect.Close(survey.Selection.Density(z), traced.Selection.Density(z), 0.04));
        Expect.Close(1e-4 * traced.Volume, SurveyOf(FromRandoms(truth, randoms, density: 1e-4)).Objects, 1e-6);

        float[] mocks = WindowSums("mock"), datas = WindowSums("measured");
        Assert.All(Enumerable.Range(0, bins), bin => Expect.Close(mocks[bin], datas[bin], 0.02));

        float[] WindowSums(string folder)
        {
            float[] matrix = Samples.ReadNpy(files.PathOf($"{folder}/survey_power/window_matrix.npy"));
            return [.. matrix.Chunk(matrix.Length / own.Bins).Select(row => row[..(row.Length / 3)].Sum())];
        }
    }

    [Fact]
    [Trait("Category", "Long")]
    public async Task A_campaign_fitted_to_one_mock_recovers_the_first_campaigns_mean_and_variances()
    {
        const int Mocks = 120;
        CampaignSettings truth = Truth(Mocks) with { Output = new() { Catalogues = 1, Format = OutputFormat.Fits } };
        StatisticEstimate wanted = (await truth.RunAsync(files.PathOf("mock"))).Estimates[SurveyPower.Key];
        string campaign = WriteFitted(Mocks);
        await Tool("measure", files.PathOf("mock/catalogues/000000.LRG.fits"), "--campaign", campaign, "--out", files.PathOf("measured"));
        StatisticEstimate found = (await CampaignFile.Load(campaign, []).Settings.RunAsync()).Estimates[SurveyPower.Key];

        // The fit follows one mock, whose amplitude has the scatter of all its bins together. Neighbours correlate by about a half.
        int bins = wanted.Bins / 3;
        double[] weights = [.. Enumerable.Range(0, bins).Select(bin => wanted.Mean[bin] * wanted.Mean[bin] / wanted.Variance[bin])];
        double amplitude = weights.Select((weight, bin) => weight * found.Mean[bin] / wanted.Mean[bin]).Sum() / weights.Sum();
        double scatter = Math.Sqrt(2 / weights.Sum());
        double variances = Enumerable.Range(0, wanted.Bins).Average(bin => Math.Log(found.Variance[bin] / wanted.Variance[bin]));
        output.WriteLine($"amplitude {amplitude:F3} ± {scatter:F3}, variances {Math.Exp(variances):F3}");
        Expect.WithinErrors(1, amplitude, scatter, "The amplitude:");
        Expect.WithinErrors(0, variances, double.Hypot(2 * scatter, Math.Sqrt(8.0 / Mocks / wanted.Bins)), "The variances:");
        for (int bin = 0; bin < 2 * bins; bin++)
            Expect.WithinErrors(wanted.Mean[bin], found.Mean[bin], Math.Sqrt(wanted.Variance[bin]), $"Bin {bin}:");
    }

    [Fact]
    public async Task A_fitted_survey_resumes_and_merges_to_the_same_bytes()
    {
        await (Truth(1) with { Output = new() { Catalogues = 1, Randoms = 5, Format = OutputFormat.Fits } }).RunAsync(files.PathOf("mock"));
        string campaign = WriteFitted(4, "[output]\ncatalogues = 2\nrandoms = 2\nformat = 'fits'");
        await Tool("measure", files.PathOf("mock/catalogues/000000.LRG.fits"), "--campaign", campaign, "--out", files.PathOf("measured"));
        await Run("whole");
        await Run("resumed", "--set", "realisations=1", "--threads", "1");
        File.Delete(files.PathOf("resumed/catalogues/randoms.LRG.fits"));
        await Run("resumed");
        await Run("shards/1", "--shard", "1/2");
        await Run("shards/0", "--shard", "0/2");
        await Tool("merge", files.PathOf("shards/1"), files.PathOf("shards/0"), "--out", files.PathOf("merged"));
        Assert.Equal(3, TestFiles.Contents(files.PathOf("whole"), "*.fits").Count);
        foreach (string folder in (string[])[files.PathOf("resumed"), files.PathOf("merged")])
        {
            TestFiles.AssertSameArrays(files.PathOf("whole"), folder);
            Assert.Equal(TestFiles.Contents(files.PathOf("whole"), "*.fits"), TestFiles.Contents(folder, "*.fits"));
            string report = await File.ReadAllTextAsync(Path.Combine(folder, "report.html"));
            Assert.Contains(">Footprint<", report, StringComparison.Ordinal);
            Assert.Contains("n(z) at full completeness", report, StringComparison.Ordinal);
        }

        Task Run(string folder, params string[] more) =>
            Tool(["run", campaign, "--out", files.PathOf(folder), "--cache", files.PathOf("cache"), .. more]);
    }

    private static async Task Tool(params string[] words)
    {
        ToolResult result = await ToolRunner.RunAsync(words);
        Assert.True(result.Code == 0, result.Error);
    }

    private static Survey SurveyOf(CampaignSettings settings) => new Blueprint(settings).Estimators.Context.Cones[0].Survey;

    private static CampaignSettings FromRandoms(CampaignSettings truth, string randoms, double? density = null) =>
        truth with { Tracers = [new() { Bias = 1.8, Randoms = randoms, Density = density }] };

    private string WriteFitted(int realisations, string more = "") => files.Write("fitted.toml", $"""
        realisations = {realisations}
        seed = 2
        grid.cell = 22.0
        lagrangian.scheme = "zeldovich"
        light_cone = {"{ z_min = 0.2, z_max = 0.35 }"}
        bins = {"{ k_min = 0.02, k_max = 0.1, width = 0.01 }"}
        [[tracers]]
        name = "LRG"
        randoms = "mock/catalogues/randoms.LRG.fits"
        fit = "measured"
        {more}
        """);

    private CampaignSettings Truth(long realisations) => new()
    {
        Realisations = realisations,
        Grid = new() { Cell = 22 },
        Lagrangian = new() { Scheme = LagrangianScheme.Zeldovich },
        Tracers = [new() { Name = "LRG", Bias = 1.8, Dispersion = 300 }],
        LightCone = new()
        {
            ZMin = 0.2,
            ZMax = 0.35,
            Nz = files.Write("nz.txt", "# z nbar\n0.1 1e-4\n0.25 3e-4\n0.45 1e-4\n"),
            NzUnits = NzUnits.Comoving,
            Mask = TestMasks.Write(files.PathOf("mask.fits"), n => n.X > 0.8 && Math.Abs(n.Z) < 0.3 ? (n.Y > 0 ? 1 : 0.6) : 0),
        },
        Bins = new() { KMin = 0.02, KMax = 0.1, Width = 0.01 },
    };
}
