using MathNet.Numerics.Statistics;

namespace CovFlow.Tests.Stages;

public class FieldTests
{
    [Theory]
    [MemberData(nameof(Samples.Widths), MemberType = typeof(Samples))]
    public unsafe void Mode_variance_is_right_on_each_special_plane_alone(int bits)
    {
        var box = new Box(8, 10);
        using var bench = new Bench(box, bits);
        using ModeAmplitudes amplitudes = White(box, bench.Team);
        var powers = new Dictionary<(int, int, int), List<double>>();
        for (int index = 0; index < 1500; index++)
        {
            // The way through real space would lose whatever broke the symmetry of a real field.
            Realisation realisation = bench.Start(index);
            Grid<float> grid = realisation.Field;
            DrawField(realisation, amplitudes);
            GridFft<float>.Forward(grid, grid, bench.Team);
            foreach (var kind in Samples.Cube(8).Where(m => m.Y <= 4).GroupBy(m => (Kind(m.X), Kind(m.Y), Kind(m.Z))))
            {
                powers.TryAdd(kind.Key, []);
                powers[kind.Key].Add(
                    kind.Average(m => Math.Pow(double.Hypot(grid.Row(m.X, m.Z)[m.Y], grid.Row(m.X, m.Z)[grid.Half + m.Y]) / box.Cells, 2)));
            }
        }

        Assert.Equal(27, powers.Count);
        Assert.All(powers, kind => Expect.Mean(1 / box.Volume, kind.Value, $"{kind.Key}"));

        static int Kind(int index) => index % 4 == 0 ? index : 1;
    }

    [Fact]
    public void Neighbouring_seeds_and_realisations_are_independent_and_widths_agree()
    {
        double[] first = Draw(seed: 1, index: 1, bits: 512);
        foreach (var (seed, index) in ((int, int)[])[(2, 1), (1, 2), (2, 0), (0, 2)])
            Expect.WithinErrors(0, Correlation.Pearson(first, Draw(seed, index, 512)), 1 / Math.Sqrt(first.Length));
        foreach (int bits in (int[])[128, 256])
            Assert.InRange(first.Zip(Draw(1, 1, bits), (a, b) => Math.Abs(a - b)).Max(), 0, 1e-5 * first.StandardDeviation());

        static double[] Draw(long seed, long index, int bits)
        {
            var box = new Box(36, 10);
            using var bench = new Bench(box, bits);
            using ModeAmplitudes amplitudes = White(box, bench.Team);
            Realisation realisation = bench.Start(index, seed);
            DrawField(realisation, amplitudes);
            return [.. Samples.Cube(36).Select(c => (double)realisation.Field[c.X, c.Y, c.Z])];
        }
    }

    [Fact]
    public void A_plane_wave_has_all_its_power_in_its_own_shell()
    {
        var shells = new Shells(new Box(20, 50));
        using var bench = new Bench(shells.Box, steps: new FieldModes(shells));
        Realisation realisation = bench.Start((x, y, z) => 3 * Math.Cos((2 * Math.PI * ((2 * x) - (3 * y) + (6 * z)) / 20) + 1));
        new Stage("", new FieldModes(shells), new FieldPower(shells)).Run(realisation);
        double[] power = realisation.ToResult().Values[FieldPower.Key].ToArray();
        Expect.Close(shells.Box.Volume * 9 / 2 / shells.Modes(bench.Team)[6], power[6], 1e-6);
        Expect.Close(power[6], power.Sum(), 1e-10);
    }

    [Theory]
    [MemberData(nameof(Samples.Widths), MemberType = typeof(Samples))]
    public void Moments_equal_those_of_a_library_even_about_a_large_mean(int bits)
    {
        using var bench = new Bench(new Box(18, 1), bits);
        var random = new Random(1);
        Realisation realisation = bench.Start((_, _, _) => 100 + Math.Exp(2 * random.NextDouble()));
        double[] cells = [.. Samples.Cube(18).Select(c => (double)realisation.Field[c.X, c.Y, c.Z])];
        new OnePoint(realisation.Box).Run(realisation);
        Expect.Close([cells.Mean(), cells.PopulationVariance(), cells.PopulationSkewness(), cells.PopulationKurtosis()],
            realisation.ToResult().Values[OnePoint.Key].ToArray(), 1e-5);
    }

    [Fact]
    public async Task A_Gaussian_fields_covariance_is_diagonal_and_two_P_squared_over_modes()
    {
        CampaignSettings settings =
            Samples.Fields(32, realisations: 4000) with { Distribution = new() { Kind = DistributionKind.Gaussian } };
        CampaignOutcome outcome = await settings.RunAsync();
        Expect.MeanAsExpected(outcome, FieldPower.Key);
        double[] modes = settings.Layouts()[0].Coordinates[1].Values;
        double[] variance = [.. outcome.Expected[FieldPower.Key].Zip(modes, (power, count) => 2 * power * power / count)];
        double[,] covariance = outcome.Estimates[FieldPower.Key].Covariance(), error = outcome.Estimates[FieldPower.Key].CovarianceError();
        for (int i = 0; i < modes.Length; i++)
        {
            for (int j = 0; j <= i; j++)
                Expect.WithinErrors(i == j ? variance[i] : 0, covariance[i, j], error[i, j], $"Element {i}, {j}:");
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public async Task A_biased_lognormal_field_has_its_input_spectrum_and_variance(double bias)
    {
        CampaignSettings settings = Samples.Fields(32, 900, 1500) with { Statistics = [FieldPower.Key, OnePoint.Key] };
        settings = settings with { Spectrum = settings.Spectrum with { Bias = bias, AliasOrder = 0 } };
        CampaignOutcome outcome = await settings.RunAsync();
        double[] unbiased = (settings with { Spectrum = settings.Spectrum with { Bias = 1 } }).Layouts()[0].Prediction("table");
        Expect.WithinErrors([.. unbiased.Select(power => bias * bias * power)], outcome.Estimates[FieldPower.Key]);
        Expect.MeanAsExpected(outcome, OnePoint.Key, ..2);
    }

    [Fact]
    public async Task Expected_includes_the_effect_of_clipped_modes()
    {
        CampaignSettings settings = Samples.Fields(16, 100, 3000) with { Solver = new() { AllowMismatch = true } };
        settings = settings with { Spectrum = settings.Spectrum with { Smoothing = 7, Bias = 2, AliasOrder = 0 } };
        CampaignOutcome outcome = await settings.RunAsync();
        Assert.True(outcome.Expected[FieldPower.Key][^1] > 2 * settings.Layouts()[0].Prediction("table")[^1]);
        Expect.MeanAsExpected(outcome, FieldPower.Key);
    }

    private static void DrawField(Realisation realisation, ModeAmplitudes amplitudes)
    {
        var field = GridLease.Field(realisation.Box);
        new Stage("", new DrawModes(field, new GaussianModes(amplitudes)), new InverseTransform(field)).Run(realisation);
    }

    private static ModeAmplitudes White(Box box, Team team)
    {
        using var power = new Octant(box.Shape.X);
        power.ForRows(team, (_, _, row) => row.Fill(1));
        return new ModeAmplitudes(power, box.Volume, team);
    }
}
