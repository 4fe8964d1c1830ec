using MathNet.Numerics.Integration;
using Xunit.Abstractions;

namespace CovFlow.Tests.Mocks;

public sealed class GalaxyTests(ITestOutputHelper output) : IDisposable
{
    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    public static CampaignSettings Galaxies(TracerSettings tracer, int size = 48, double box = 480) => new()
    {
        Realisations = 2,
        Redshift = 1,
        Grid = new() { Size = size, Box = box },
        Spectrum = new() { File = Samples.Table("class_linear_z0.dat") },
        Lagrangian = new() { Scheme = LagrangianScheme.SecondOrder },
        Tracers = [tracer],
    };

    [Theory]
    [InlineData(-0.4)]
    [InlineData(0)]
    [InlineData(0.1)]
    [InlineData(0.9)]
    [InlineData(-2.5)]
    public void A_rate_has_a_mean_of_one_and_the_response_that_is_asked(double response)
    {
        var rate = SaturatingRate.WithResponse(response);
        Assert.Equal(1, Mean(_ => 1), 1e-6);
        Assert.Equal(response, Mean(g => g), 1e-6);

        double Mean(Func<double, double> weight) => SimpsonRule.IntegrateComposite(
            g => weight(g) * StandardNormal.Density(g) * rate.Height / (1 + Math.Exp(-rate.Steepness * (g - rate.Threshold))), -9, 9, 2000);
    }

    [Theory]
    [InlineData(0.8, LagrangianScheme.SecondOrder)]
    [InlineData(2.0, LagrangianScheme.Zeldovich)]
    [InlineData(2.0, LagrangianScheme.Alpt)]
    [InlineData(2.0, LagrangianScheme.ParticleMesh)]
    [InlineData(3.5, LagrangianScheme.SecondOrder)]
    [InlineData(2, LagrangianScheme.SecondOrder, 0.7)]
    public async Task Large_scales_have_Kaisers_multipoles(double bias, LagrangianScheme scheme, double velocityBias = 1)
    {
        CampaignSettings settings = Galaxies(new() { Density = 1e-3, Bias = bias, VelocityBias = velocityBias }, 64, 1000) with
        {
            Realisations = 8,
            Lagrangian = new() { Scheme = scheme },
            Modes = new() { FixedAmplitude = true, Paired = true },
            Bins = new() { Edges = [0.01, 0.045] },
            Statistics = [Multipoles.Key, FieldPower.Key],
        };
        CampaignOutcome outcome = await settings.RunAsync();
        double f = velocityBias * new Growth(settings.Cosmology.ToModel()).Rate(1), linear = outcome.Expected[FieldPower.Key][0];
        IReadOnlyList<double> poles = outcome.Estimates[Multipoles.Key].Mean;
        double monopole = poles[0] / linear, quadrupole = poles[1] / linear;
        output.WriteLine($"{monopole / Kaiser.Factor(0, bias, f):F4} {quadrupole / Kaiser.Factor(2, bias, f):F4}");
        Expect.Close((bias * bias) + (2 * bias * f / 3) + (f * f / 5), monopole, 0.03);
        Expect.Close((4 * bias * f / 3) + (4 * f * f / 7), quadrupole, 0.05);
    }

    /// <summary>
    /// A ripple in P(k), which is a peak of ξ at r, is damped by exp(−k²Σ²), with Σ² = ∫ P (1 − j₀(qr) + 2j₂(qr)) dq/6π²
    /// (Eisenstein, Seo &amp; White 2007). Two campaigns with the same phases and opposite ripples isolate it.
    /// </summary>
    [Fact]
    public async Task An_acoustic_peak_is_damped_as_Zeldovich_says()
    {
        const double Scale = 100, Ripple = 0.3;
        var smooth = new TabulatedSpectrum([1e-4, 0.005, 0.02, 0.1, 1, 10], [300, 7000, 14000, 3500, 45, 0.2]);
        double[] edges = [.. Enumerable.Range(1, 6).Select(i => i * Math.PI / Scale)];
        var (up, down) = (await RunAsync(1), await RunAsync(-1));
        double integral = SimpsonRule.IntegrateComposite(q => smooth.At(q) * Relative(q * Scale), 1e-4, 0.4, 2000);
        double variance = integral / (6 * Math.PI * Math.PI);
        for (int bin = 0; bin < edges.Length - 1; bin++)
        {
            double k = (edges[bin] + edges[bin + 1]) / 2;
            double ripple = up.Estimates[CataloguePower.Key].Mean[bin] - down.Estimates[CataloguePower.Key].Mean[bin];
            double damping = ripple / (up.Expected[FieldPower.Key][bin] - down.Expected[FieldPower.Key][bin]) / (1.5 * 1.5);
            output.WriteLine($"k = {k:F3}: {damping:F3}, and {Math.Exp(-k * k * variance):F3} predicted");
            Assert.Equal(Math.Exp(-k * k * variance), damping, 0.04);
        }

        static double Relative(double x)
        {
            double j0 = Math.Sin(x) / x, j2 = (((3 / (x * x)) - 1) * j0) - (3 * Math.Cos(x) / (x * x));
            return 1 - j0 + (2 * j2);
        }

        Task<CampaignOutcome> RunAsync(int sign)
        {
            IEnumerable<string> rows = Enumerable.Range(1, 800).Select(i => i * 1e-3)
                .Select(k => FormattableString.Invariant($"{k} {smooth.At(k) * (1 + (sign * Ripple * Math.Sin(k * Scale)))}"));
            return (Galaxies(new() { Density = 2e-3, Bias = 1.5, ScaleK = [0.3], ScaleBias = [1.5] }, 80, 640) with
            {
                Realisations = 12,
                Redshift = null,
                Spectrum = new() { File = files.Write($"ripple{sign}.dat", string.Join('\n', rows)) },
                Lagrangian = new() { Scheme = LagrangianScheme.Zeldovich },
                Modes = new() { FixedAmplitude = true, Paired = true },
                Bins = new() { Edges = edges },
                Statistics = [CataloguePower.Key, FieldPower.Key],
            }).RunAsync();
        }
    }

    [Fact]
    public async Task The_random_velocity_is_exponential_along_each_axis_and_changes_no_position()
    {
        float[][] still = await KeptAsync(0), stirred = await KeptAsync(400);
        Expect.WithinErrors(1e-3 * Math.Pow(480, 3), still.Length, 0.02 * still.Length);
        Assert.Equal(still.Select(row => row[0]), stirred.Select(row => row[0]));
        for (int axis = 3; axis < 6; axis++)
        {
            double[] random = [.. still.Zip(stirred, (a, b) => (double)b[axis] - a[axis])];
            Expect.Mean(0, random);
            Expect.Mean(400 * 400, [.. random.Select(v => v * v)]);
            Expect.Mean(400 / Math.Sqrt(2), [.. random.Select(Math.Abs)]);
        }

        async Task<float[][]> KeptAsync(double dispersion)
        {
            string folder = files.PathOf($"out{dispersion}");
            CampaignSettings settings = Galaxies(new() { Density = 1e-3, Bias = 2, Dispersion = dispersion });
            await (settings with { Output = new() { Catalogues = 1 } }).RunAsync(folder);
            string kept = Assert.Single(Directory.GetFiles(Path.Combine(folder, "catalogues"), "*.npy", SearchOption.AllDirectories));
            return [.. Samples.ReadNpy(kept).Chunk(6)];
        }
    }

    [Theory]
    [InlineData(LagrangianScheme.SecondOrder)]
    [InlineData(LagrangianScheme.ParticleMesh)]
    public async Task Samples_do_not_depend_on_threads_on_resuming_or_on_what_is_kept(LagrangianScheme scheme)
    {
        CampaignSettings settings =
            Galaxies(new() { Density = 1e-3, Bias = 2, Dispersion = 300 }) with { Lagrangian = new() { Scheme = scheme } };
        await settings.RunAsync(files.PathOf("one"), threads: 1);
        await (settings with { Realisations = 1, Output = new() { Catalogues = 1 } }).RunAsync(files.PathOf("shared"), threads: 3);
        await settings.RunAsync(files.PathOf("shared"));
        Assert.Equal(files.BytesOf("one/multipoles/samples.npy"), files.BytesOf("shared/multipoles/samples.npy"));
    }
}
