using CovFlow.Sinks;

namespace CovFlow.Tests.Stages;

public sealed class VelocityTests : IDisposable
{
    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData(1, Interpolation.Trilinear)]
    [InlineData(2, Interpolation.Trilinear)]
    [InlineData(2, Interpolation.TopHat)]
    [Trait("Category", "Long")]
    public async Task Multipoles_with_a_linear_flow_are_as_expected(double bias, Interpolation interpolation)
    {
        CampaignSettings settings = Moving(48, 1000, 400, bias).WithObjects(2e-4, interpolation) with
        {
            Statistics = [Multipoles.Key, CataloguePower.Key],
        };
        CampaignOutcome outcome = await settings.RunAsync();
        Expect.MeanAsExpected(outcome, CataloguePower.Key);
        Expect.MeanAsExpected(outcome, Multipoles.Key, leastPredicted: 33);
    }

    [Fact]
    public void Unbiased_multipoles_are_expected_near_Kaisers_on_large_scales()
    {
        StatisticLayout layout = Moving(128, 1200, 1).Layouts()[0];
        Expect.Close(layout.Prediction("kaiser")[..5], layout.Prediction("expected")[..5], 0.03);
        Expect.Close(layout.Prediction("kaiser")[63..68], layout.Prediction("expected")[63..68], 0.05);
    }

    [Fact]
    public void Kaisers_prediction_is_his_formula_once_there_are_many_modes()
    {
        CampaignSettings settings = Moving(128, 1000, 1, bias: 2) with
        {
            Spectrum = new() { PowerLaw = new() { Amplitude = 10, Index = 0 }, Bias = 2, Redshift = 1 },
        };
        double[] kaiser = settings.Layouts()[0].Prediction("kaiser");
        const double F = 0.878791;
        Expect.Close([4 + (4 * F / 3) + (F * F / 5), (8 * F / 3) + (4 * F * F / 7)],
            [kaiser[40..63].Average() / 10, kaiser[103..126].Average() / 10], 2e-3);
        Assert.Equal(8 * F * F / 35, kaiser[166..].Average() / 10, 0.02);
    }

    [Theory]
    [InlineData(0.0, Interpolation.Trilinear)]
    [InlineData(0.6, Interpolation.TopHat)]
    [InlineData(1.0, Interpolation.Trilinear)]
    public async Task Dispersion_gives_each_component_the_rms_that_was_asked_for(double alpha, Interpolation interpolation)
    {
        CampaignSettings settings = Moving(48, 400, 60).WithObjects(3e-4, interpolation) with
        {
            Velocities = new() { Model = VelocityModel.Dispersion, Alpha = alpha, Rms = 400 },
            Output = new() { Catalogues = 60 },
        };
        await settings.RunAsync(files.Folder);
        float[][][] catalogues =
            [.. Directory.GetFiles(files.PathOf("catalogues")).Select(path => Samples.ReadNpy(path).Chunk(6).ToArray())];
        for (int axis = 3; axis < 6; axis++)
        {
            Expect.Mean(400 * 400, [.. catalogues.Select(rows => rows.Average(row => (double)row[axis] * row[axis]))]);
            Expect.Close(400, Math.Sqrt(catalogues.SelectMany(rows => rows).Average(row => (double)row[axis] * row[axis])), 0.01);
        }

        Expect.Mean(0, [.. catalogues.Select(rows => rows.Average(row => (double)row[3] * row[5]))]);
        CampaignSettings tooSlow = settings with { Velocities = settings.Velocities with { Rms = 100 } };
        Expect.Refusal(() => tooSlow.Layouts(), "below that of the coherent velocities");
    }

    [Fact]
    public async Task Even_dispersion_damps_the_multipoles_as_expected_and_keeping_catalogues_changes_no_number()
    {
        CampaignSettings settings =
            Moving(32, 700, 500) with { Velocities = new() { Model = VelocityModel.Dispersion, Alpha = 0, Rms = 1200 } };
        CampaignOutcome outcome = await settings.RunAsync();
        Expect.MeanAsExpected(outcome, Multipoles.Key, leastPredicted: 21);
        await (settings with { Realisations = 1 }).RunAsync(files.PathOf("plain"));
        await (settings with { Realisations = 1, Output = new() { Catalogues = 1 } }).RunAsync(files.PathOf("kept"));
        Assert.Equal(TestFiles.Contents(files.PathOf("plain"), "samples.npy"), TestFiles.Contents(files.PathOf("kept"), "samples.npy"));
    }

    [Fact]
    public void A_table_of_the_flows_spectrum_takes_the_place_of_f_squared_P()
    {
        double[][] table = Samples.Columns(Samples.Table());
        CampaignSettings settings = Moving(16, 400, 1, bias: 1.5);
        string path =
            files.Write("theta.dat", string.Join('\n', table[0].Zip(table[1], (k, power) => $"{k} {power * 0.878791 * 0.878791}")));
        Expect.Close(settings.Layouts()[0].Prediction("streaming")[..10],
            (settings with { Velocities = new() { File = path } }).Layouts()[0].Prediction("streaming")[..10], 1e-3);
    }

    [Fact]
    public async Task The_joint_covariance_holds_each_statistics_own_and_the_blocks_between()
    {
        CampaignSettings settings = Moving(16, 800, 60) with { Statistics = [Multipoles.Key, OnePoint.Key] };
        List<RealisationResult> results = [];
        CampaignOutcome outcome = await new Campaign(settings)
            .RunAsync(new RunOptions { Folder = files.Folder, Sinks = [new ActionSink(results.Add)] });
        double[,] joint = outcome.Estimates[JointStatistic.Name].Covariance();
        double[][] table = Samples.Columns(files.PathOf("joint/summary.txt"));
        Assert.Equal((1, 1, 2), (table[0][22], table[1][22], table[2][22]));
        Assert.Equal(outcome.Estimates[OnePoint.Key].Covariance()[1, 2], joint[22, 23]);
        Expect.Close(
            MathNet.Numerics.Statistics.Statistics.Covariance(results.Select(result => result.Values[Multipoles.Key].Span[5]),
                results.Select(result => result.Values[OnePoint.Key].Span[1])), joint[5, 22], 1e-9);
        Assert.True(File.Exists(files.PathOf("joint/precision.npy")));
    }

    private static CampaignSettings Moving(int size, double box, long realisations, double bias = 1) =>
        Samples.Fields(size, box, realisations).WithObjects(3e-4) with
        {
            Statistics = [Multipoles.Key],
            Spectrum = new() { File = Samples.Table(), Bias = bias },
            Velocities = new(),
        };
}
