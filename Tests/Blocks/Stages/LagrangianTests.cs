using CovFlow.Sinks;
using Xunit.Abstractions;

namespace CovFlow.Tests.Stages;

public sealed class LagrangianTests(ITestOutputHelper output) : IDisposable
{
    private readonly TestFiles files = new();

    private string Kept => files.PathOf("out/catalogues/000000.npy");

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData(LagrangianScheme.Zeldovich, 0.50, 0.91)]
    [InlineData(LagrangianScheme.Zeldovich, 0.79, 0.75)]
    [InlineData(LagrangianScheme.Muscle, 0.50, 0.93)]
    [InlineData(LagrangianScheme.Muscle, 0.79, 0.81)]
    [InlineData(LagrangianScheme.Alpt, 0.50, 0.95)]
    [InlineData(LagrangianScheme.Alpt, 0.79, 0.83)]
    [InlineData(LagrangianScheme.SecondOrder, 0.2, 0.995)]
    public async Task Schemes_correlate_with_full_gravity(LagrangianScheme scheme, double k, double least)
    {
        await FromNBody(scheme).RunAsync(files.PathOf("out"));
        var columns = new Measurement
        {
            File = Kept,
            With = TestFiles.Data("nbody/density_z0.npy"),
            Box = 128,
            CataloguePower = new() { Assignment = Assignment.Cic, Interlace = false },
        }.Run().Columns[Comparison.Key];
        double correlation = columns["k"].Zip(columns["correlation"]).MinBy(bin => Math.Abs(bin.First - k)).Second;
        output.WriteLine($"{scheme} at {k}: r = {correlation:F4}");
        Assert.InRange(correlation, least, 1);
    }

    [Fact]
    public async Task ITAMs_divergence_has_the_N_body_distribution_and_spectrum()
    {
        await FromNBody(LagrangianScheme.Itam).RunAsync(files.PathOf("out"));
        NpyWriter.Write(files.PathOf("ours.npy"), Displacements(Samples.ReadNpy(Kept), 64, 128), 64, 64, 64, 3);
        var (ours, theirs) = (Divergence(files.PathOf("ours.npy")), Divergence(TestFiles.Data("nbody/displacement_z0.npy")));
        double distance = theirs.Sorted.Select((value, rank) => Math.Abs(Math.Abs(Array.BinarySearch(ours.Sorted, value)) - rank))
            .Max() / (double)ours.Sorted.Length;
        output.WriteLine(
            $"Kolmogorov distance {distance:G2}; spectrum off by {ours.Power.Zip(theirs.Power, (a, b) => Math.Abs((a / b) - 1)).Max():G2}");
        Assert.InRange(distance, 0, 0.01);
        Expect.Close(theirs.Power, ours.Power, 0.05);

        static (float[] Sorted, double[] Power) Divergence(string path)
        {
            using var team = new Team(1);
            using Grid<float> psi = DisplacementFile.ReadDivergence(path, new Box(64, 128), team);
            double[] power = RadialBins.Power(psi, new Box(64, 128), team)[1..17];
            GridFft<float>.Inverse(psi, team);
            return ([.. Samples.Cube(64).Select(c => psi[c.X, c.Y, c.Z]).Order()], power);
        }
    }

    /// <summary>δ = A cos ax + B cos by gives ψ₂ = −3/7 AB cos ax cos by, and velocities aHf (Ψ₁ + 2Ψ₂).</summary>
    [Fact]
    public async Task Second_order_is_the_analytic_one_for_two_crossed_waves()
    {
        const double A = 0.5, B = 0.8, Length = 100, Spacing = Length / 16, KA = 2 * Math.PI / Length, KB = 3 * KA;
        NpyWriter.Write(files.PathOf("waves.npy"),
            [.. Samples.Cube(16).Select(c => (A * Math.Cos(KA * Spacing * c.X)) + (B * Math.Cos(KB * Spacing * c.Z)))], 16, 16, 16);
        await (Lattice(LagrangianScheme.SecondOrder, 16, Length, files.PathOf("waves.npy")) with { Velocities = new() })
            .RunAsync(files.PathOf("out"));
        double speed = 100 * new Growth(new CosmologySettings().ToModel()).Rate(0), second = -3.0 / 7 * A * B / ((KA * KA) + (KB * KB));
        foreach (var (c, row) in Samples.Cube(16).Zip(Samples.ReadNpy(Kept).Chunk(6)))
        {
            double[] start = [Spacing * c.X, Spacing * c.Y, Spacing * c.Z];
            var (x, z) = (Math.SinCos(KA * start[0]), Math.SinCos(KB * start[2]));
            double[] first = [-A / KA * x.Sin, 0, -B / KB * z.Sin], next = [second * KA * x.Sin * z.Cos, 0, second * KB * x.Cos * z.Sin];
            for (int axis = 0; axis < 3; axis++)
            {
                Assert.Equal(first[axis] + next[axis], Math.IEEERemainder(row[axis] - start[axis], Length), 2e-5);
                Assert.Equal(speed * (first[axis] + (2 * next[axis])), row[3 + axis], 2e-3);
            }
        }
    }

    [Fact]
    public async Task Spherical_collapse_has_its_formula_and_shifts_only_the_cells_that_have_not_collapsed()
    {
        double[] delta = [.. Enumerable.Range(0, 30).Select(x => (1.7 * Math.Cos(Math.PI * x / 15)) + (0.3 * Math.Sin(Math.PI * x / 5)))];
        NpyWriter.Write(files.PathOf("slabs.npy"), [.. Samples.Cube(30).Select(c => delta[c.X])], 30, 30, 30);
        await Lattice(LagrangianScheme.Spherical, 30, 300, files.PathOf("slabs.npy")).RunAsync(files.PathOf("out"));
        NpyWriter.Write(files.PathOf("ours.npy"), Displacements(Samples.ReadNpy(Kept), 30, 300), 27000, 3);
        using var team = new Team(1);
        using Grid<float> psi = DisplacementFile.ReadDivergence(files.PathOf("ours.npy"), new Box(30, 300), team);
        GridFft<float>.Inverse(psi, team);

        double[] wanted = [.. delta.Select(value => value < 1.5 ? 3 * (Math.Sqrt(1 - (value / 1.5)) - 1) : -3)];
        double shift = -wanted.Sum() / delta.Count(value => value < 1.5);
        wanted = [.. wanted.Select(value => value == -3 ? value : value + shift)];

        // No displacement on a grid can have a divergence at the Nyquist frequency.
        double nyquist = wanted.Select((value, x) => x % 2 == 0 ? value : -value).Average();
        for (int x = 0; x < 30; x++)
            Assert.Equal(wanted[x] - (x % 2 == 0 ? nyquist : -nyquist), psi[x, 3, 4], 2e-5);
    }

    [Theory]
    [InlineData(LagrangianScheme.Zeldovich)]
    [InlineData(LagrangianScheme.SecondOrder)]
    [InlineData(LagrangianScheme.Spherical)]
    [InlineData(LagrangianScheme.Muscle)]
    [InlineData(LagrangianScheme.Alpt)]
    [InlineData(LagrangianScheme.ParticleMesh)]
    public async Task A_weak_field_gives_linear_theory_and_Kaiser_on_any_threads(LagrangianScheme scheme)
    {
        CampaignSettings settings = Lattice(scheme, 48, 2000, null) with
        {
            Redshift = 3,
            Statistics = [CataloguePower.Key, Multipoles.Key, FieldPower.Key],
            Velocities = new(),
            Modes = new() { FixedAmplitude = true, Paired = true },
            Realisations = 2,
        };
        CampaignOutcome outcome = await settings.RunAsync(files.PathOf("one"), threads: 1);
        await (settings with { Realisations = 1 }).RunAsync(files.PathOf("shared"), threads: 3);
        await settings.RunAsync(files.PathOf("shared"));
        TestFiles.AssertSameArrays(files.PathOf("one"), files.PathOf("shared"));
        Expect.Warning(outcome.Messages, "do not give the covariance");

        double f = new Growth(settings.Cosmology.ToModel()).Rate(3);
        double[] linear = [.. outcome.Expected[FieldPower.Key].Take(4)];
        Expect.Close(outcome.Expected[FieldPower.Key], outcome.Estimates[FieldPower.Key].Mean, 1e-5);
        Expect.Close(linear, [.. outcome.Estimates[CataloguePower.Key].Mean.Take(4)], 0.02);
        Expect.Close([.. linear.Select(power => power * (1 + (2 * f / 3) + (f * f / 5)))],
            [.. outcome.Estimates[Multipoles.Key].Mean.Take(4)], 0.03);
    }

    [Fact]
    public async Task A_pair_is_a_field_and_its_opposite()
    {
        CampaignSettings settings = Samples.Fields(realisations: 3) with
        {
            Distribution = new() { Kind = DistributionKind.Gaussian },
            Modes = new() { Paired = true },
            Output = new() { Fields = 3 },
        };
        await settings.RunAsync(files.Folder);
        float[][] fields = [.. Directory.GetFiles(files.PathOf("fields")).Order().Select(Samples.ReadNpy)];
        Assert.Equal(fields[0], fields[1].Select(value => -value));
        Assert.NotEqual(Math.Abs(fields[0][0]), Math.Abs(fields[2][0]));

        MeasurementOutcome outcome =
            new Measurement { File = files.PathOf("fields/000000.npy"), With = files.PathOf("fields/000001.npy"), Box = 400 }.Run();
        Assert.All(outcome.Columns[Comparison.Key]["correlation"], value => Assert.Equal(-1, value, 1e-6));
        Assert.All(outcome.Columns[Comparison.Key]["transfer"], value => Assert.Equal(1, value, 1e-6));
    }

    private static CampaignSettings Lattice(LagrangianScheme scheme, int size, double box, string? initial) => new()
    {
        Realisations = 1,
        Grid = new() { Size = size, Box = box },
        Spectrum = new() { File = Samples.Table("class_linear_z0.dat") },
        Lagrangian = new()
        {
            Scheme = scheme,
            Initial = initial,
            Displacements = scheme == LagrangianScheme.Itam ? TestFiles.Data("nbody/displacement_z0.npy") : null,
        },
        Output = new() { Catalogues = 1 },
    };

    private static CampaignSettings FromNBody(LagrangianScheme scheme) => Lattice(scheme, 64, 128, TestFiles.Data("nbody/linear_z0.npy"));

    /// <summary>A catalogue is in the order of the lattice.</summary>
    private static double[] Displacements(float[] positions, int size, double box) =>
        [.. Samples.Cube(size).SelectMany(c => (int[])[c.X, c.Y, c.Z])
            .Zip(positions, (node, position) => Math.IEEERemainder(position - (node * box / size), box))];
}
