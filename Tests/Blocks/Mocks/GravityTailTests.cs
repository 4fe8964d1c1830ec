using CovFlow.Tests.Stages;

namespace CovFlow.Tests.Mocks;

public sealed class GravityTailTests : IDisposable
{
    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData(1, 0.5)]
    [InlineData(1, 8)]
    [InlineData(0.5, 3)]
    [InlineData(-0.1, 0.2)]
    [InlineData(0.001, 1e-4)]
    public void The_family_has_the_variance_and_the_moments_of_its_gamma_functions(double power, double variance)
    {
        LocalMap map = new GammaDensity(power).WithVariance(variance);
        Expect.Close(variance, map.Moments.Variance, 1e-4);
        Assert.InRange(map.Lowest, -1, 0);

        // The gamma distribution has a skewness of 2σ, and the lognormal one of (3 + σ²)σ.
        double skewness = map.Moments.Skewness / Math.Sqrt(variance);
        if (power == 1)
            Expect.Close(2, skewness, 1e-3);
        else if (Math.Abs(power) < 0.01)
            Expect.Close(3, skewness, 0.01);
        else
            Assert.Equal(power < 0, skewness > 3 + variance);
    }

    [Fact]
    public void Smoothed_moments_of_one_wave_are_those_of_a_cosine()
    {
        var box = new Box(16, 100);
        using var bench = new Bench(box);
        using var moments = new SmoothedMoments(box, radius: 10, greatestK: 3 * box.Fundamental, windowOrder: 2, bench.Team);
        moments.Add(bench.Start((x, y, z) => 5 + double.CosPi((x + y) / 8.0) + double.CosPi(z / 2.0)).Field, bench.Team);
        Assert.Equal(-1.5, moments.ExcessKurtosis, 1e-5);
    }

    /// <summary>A Gaussian field's weighted sum of power has a relative variance of 2 Σw²/(Σw)².</summary>
    [Fact]
    public void The_band_scatter_of_a_Gaussian_field_is_that_of_its_modes()
    {
        var box = new Box(64, 64 * Math.Tau);
        using var team = new Team(2);
        using Octant power = new SampledSpectrum(box, (x, y, z) => x + y + z == 0 ? 0 : 1e-3).OnGrid(0, team);
        using var amplitudes = new ModeAmplitudes(power, box.Volume, team);
        var field = GridLease.Field(box);
        var waves = new LongWaves(field);
        IStep[] steps = [new DrawModes(field, new GaussianModes(amplitudes)), waves, new InverseTransform(field)];
        using var run = new SideRun(box, steps, team, field);
        const double Middle = 14;
        using var scatter = new BandScatter(box, Middle * box.Fundamental, box.Nyquist, smoothing: 0, windowOrder: 0, team);
        for (int index = 0; index < 100; index++)
            scatter.Add(run.Make(index).Field, unit: 1, waves.Modes, team);

        // The 6,100 waves give an error of 1.3%, and their finite length takes off 3%.
        Expect.Close(2 * box.Volume * SumOfWeights(2) / Math.Pow(SumOfWeights(1), 2), scatter.RelativeVariance, 0.07);

        static double SumOfWeights(int power) => Enumerable.Range(1, 32)
            .Sum(n => 4 * Math.PI * n * n * Math.Pow(Math.Pow(n / Middle, 4) * Math.Exp(-2 * Math.Pow(n / Middle, 2)), power));
    }

    /// <summary>
    /// Quijote's V Var(P)/P² exceeds the Gaussian one by 4e4 (Mpc/h)³ at 0.2 to 0.4 h/Mpc (Villaescusa-Navarro et al. 2020).
    /// </summary>
    [Fact]
    [Trait("Category", "Long")]
    public async Task The_pilots_tail_gives_the_tables_mean_and_an_N_body_variance()
    {
        CampaignSettings settings = Today(48, 288) with
        {
            Realisations = 1000,
            Distribution = new() { Kind = DistributionKind.Gravity },
            Bins = new() { Edges = [0.1, 0.2, 0.4, 0.5] },
            Output = new() { Fields = 1 },
        };
        CampaignOutcome outcome = await settings.RunAsync(files.Folder);
        Assert.DoesNotContain(outcome.Messages, message => message.IsWarning);
        Expect.MeanAsExpected(outcome, FieldPower.Key);
        Assert.Equal(0, Samples.ReadNpy(files.PathOf("fields/000000.npy")).Average(), 1e-5);

        var estimate = outcome.Estimates[FieldPower.Key];
        double relative = Math.Pow(288, 3) * settings.Realisations * Math.Pow(estimate.Error[1] / estimate.Mean[1], 2);
        Assert.InRange(relative / 4.2e4, 0.6, 1.6);
    }

    [Theory]
    [InlineData(ConeMethod.Cell)]
    [InlineData(ConeMethod.CellGaussian)]
    [InlineData(ConeMethod.Shell)]
    public void A_cone_takes_a_recorded_tail_with_a_bias_and_velocities(ConeMethod method)
    {
        var blueprint = new Blueprint(Today(32, 700) with
        {
            Spectrum = new() { Nonlinear = NonlinearModel.Halofit, Bias = 1.3 },
            Distribution = new() { Kind = DistributionKind.Gravity },
            Catalogue = new() { Density = 1e-3, Interpolation = Interpolation.TopHat },
            LightCone = new() { ZMin = 0.05, ZMax = 0.1, Method = method },
            Velocities = new(),
        });
        using var team = new Team(2);
        using var setUp = new SetUp(team, cache: null, tableRadius: 16) { Calibrations = new Recorded([0.4, 5, 5, 1e4, 1e4]) };
        blueprint.Mock.CreateRecipe().Prepare(setUp);
        Assert.Equal(0.4, setUp.Figures["tail_power"]);
        Moments moments = setUp.Theory.Field.Map.Moments;
        Expect.Close(new GammaDensity(0.4).WithVariance(moments.Variance).Moments.Skewness, moments.Skewness, 1e-3);
    }

    [Fact]
    public void Heavy_and_light_tails_are_warned_of_with_their_scale_and_their_remedy()
    {
        CampaignSettings box = Today(64, 320);
        Assert.Matches(@"heavier.*k = 0\.[01].*kind = ""gravity""", Warning(box.WithObjects(0.01)));
        CampaignSettings gaussian = box with { Distribution = new() { Kind = DistributionKind.Gaussian } };
        Assert.Matches(@"lighter.*k = 0\.[12].*""gravity""", Warning(gaussian));
        Assert.Matches(@"lighter.*scheme = ""pm""", Warning(Displaced(box, LagrangianScheme.Alpt)));
    }

    [Fact]
    public void A_weakly_non_Gaussian_campaign_gets_no_warning()
    {
        Assert.Null(Warning(Today(32, 1600).WithObjects()));
        Assert.Null(Warning(Today(64, 320) with { Redshift = 5 }));
        Assert.Null(Warning(Today(64, 320) with { Spectrum = new() { Bias = 0.1 } }));
        Assert.Null(Warning(Displaced(Today(64, 320), LagrangianScheme.Zeldovich) with { Redshift = 5 }));
    }

    private static CampaignSettings Today(int size, double box) =>
        new() { Grid = new() { Size = size, Box = box }, Spectrum = new() { Nonlinear = NonlinearModel.Halofit } };

    private static CampaignSettings Displaced(CampaignSettings settings, LagrangianScheme scheme) =>
        settings with { Spectrum = new(), Lagrangian = new() { Scheme = scheme } };

    private static string? Warning(CampaignSettings settings)
    {
        using var prepared = new PreparedCampaign(new Blueprint(settings), 2, default);
        return prepared.Messages.SingleOrDefault(message => message.Text.Contains("gravity's", StringComparison.Ordinal))?.Text;
    }

    private sealed class Recorded(double[] values) : ICalibrations
    {
        public double[] FindOrSearch(string name, IEnumerable<double> problem, Func<double[]> search) => values;
    }
}
