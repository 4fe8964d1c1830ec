using System.Numerics;
using CovFlow.Sinks;
using CsCheck;

namespace CovFlow.Tests.Campaigns;

public sealed class CuboidTests : IDisposable
{
    private static readonly Gen<int> Side = Gen.Int[8, 64].Select(least => GridSizes.AtLeast(least));
    private static readonly Gen<GridShape> Shapes = Gen.Select(Side, Side, Side, (x, y, z) => new GridShape(x, y, z));

    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public void The_transforms_of_any_cuboid_match_direct_sums() => Gen.Select(Shapes, Gen.Int).ForAll(pair =>
    {
        var (shape, seed) = pair;
        var random = new Random(seed);
        using var team = new Team(1);
        using Grid<double> reals = new(shape), modes = new(shape);
        using var even = new Octant(shape);
        even.ForRows(team, (_, _, row) => row.Clear());
        foreach (var (x, y, z) in Nodes(shape))
            reals[x, y, z] = even[even.X.Fold(x), even.Y.Fold(y), even.Z.Fold(z)] = random.NextDouble();

        var (kx, ky, kz) = (random.Next(shape.X), random.Next(reals.Y.Extent), random.Next(shape.Z));
        Complex direct = Sum((x, y, z) => reals[x, y, z]), directOfEven = Sum(even.Folded);
        GridFft<double>.Forward(reals, modes, team);
        CosineTransform.Apply(even, 1, team);
        Assert.Equal(0, (ModeOf(modes, kx, ky, kz) - direct).Magnitude, 1e-8);
        Assert.Equal(directOfEven.Real, even.Folded(kx, ky, kz), 1e-8);

        GridFft<double>.Inverse(modes, team);
        Assert.True(Nodes(shape).Max(n => Math.Abs((modes[n.X, n.Y, n.Z] / shape.Cells) - reals[n.X, n.Y, n.Z])) < 1e-12);

        Complex Sum(Func<int, int, int, double> function) => Nodes(shape).Aggregate(Complex.Zero, (sum, node) =>
        {
            double turns = ((double)kx * node.X / shape.X) + ((double)ky * node.Y / shape.Y) + ((double)kz * node.Z / shape.Z);
            return sum + Complex.FromPolarCoordinates(function(node.X, node.Y, node.Z), -2 * Math.PI * turns);
        });
    }, cases: 30);

    [Fact]
    public void Shells_hold_the_modes_that_a_direct_count_finds() => Gen.Select(Shapes, Gen.Double[0.004, 0.1]).ForAll(pair =>
    {
        var box = Box.OfCells(pair.Item1, 10);
        double[] edges = [.. Enumerable.Range(0, (int)(box.Nyquist / pair.Item2) + 1).Select(i => i * pair.Item2)];
        double[] counts = new double[edges.Length + 200];
        foreach (var (x, y, z) in Nodes(box.Shape).Skip(1))
        {
            int[] index = [x, y, z];
            var k = Point.Of(axis => 2 * Math.PI * new GridAxis(box.Shape[axis]).Wavenumber(index[axis]) / box.Sides[axis]);
            counts[(int)(k.Length / pair.Item2)]++;
        }

        using var team = new Team(1);
        Assert.Equal(counts[..(edges.Length - 1)].Where(count => count > 0), new Shells(box, edges).Modes(team));
    }, cases: 30);

    [Theory]
    [InlineData(12, 36, 20, SpectrumTarget.Aliased)]
    [InlineData(24, 10, 40, SpectrumTarget.Table)]
    public async Task Every_statistic_has_its_expected_mean(int x, int y, int z, SpectrumTarget target)
    {
        CampaignSettings settings = Samples.Fields(realisations: 400).WithObjects(4e-4) with
        {
            Grid = new() { Shape = [x, y, z], Cell = 25 },
            Spectrum = new() { File = Samples.Table(), Target = target },
            Velocities = new(),
            CataloguePower = new() { Mesh = 50 },
            Bins = new() { KMax = 0.1, Width = 0.0125 },
            Statistics = ["field_power", "catalogue_power", "multipoles", "one_point", "histogram", "bispectrum", "edgeworth"],
        };
        CampaignOutcome outcome = await settings.RunAsync();
        foreach (string name in (string[])["field_power", "catalogue_power", "bispectrum"])
            Expect.MeanAsExpected(outcome, name);
        Expect.MeanAsExpected(outcome, "multipoles", leastPredicted: 12);
        Expect.MeanAsExpected(outcome, "one_point", ..2);
        Expect.MeanAsExpected(outcome, "histogram", 5..^5);
        Expect.MeanAsExpected(outcome, "edgeworth", ..2);
        if (target == SpectrumTarget.Table)
            Expect.Close(settings.Layouts()[1].Prediction("table"), outcome.Expected["catalogue_power"], 1e-3);

        Expect.MeanAsExpected(await (settings with { Velocities = null, Statistics = ["correlation"] }).RunAsync(), "correlation");
    }

    [Theory]
    [InlineData(LagrangianScheme.SecondOrder)]
    [InlineData(LagrangianScheme.Alpt)]
    [InlineData(LagrangianScheme.Muscle)]
    [InlineData(LagrangianScheme.ParticleMesh)]
    public async Task A_tiled_cube_moves_as_the_cube_does(LagrangianScheme scheme)
    {
        const int Size = 16;
        CampaignSettings gaussian = Samples.Fields(Size, 160, 1) with { Distribution = new() { Kind = DistributionKind.Gaussian } };
        await (gaussian with { Output = new() { Fields = 1 } }).RunAsync(files.PathOf("field"));
        float[] field = Samples.ReadNpy(files.PathOf("field/fields/000000.npy"));
        GridShape tiled = new(2 * Size, Size, 3 * Size);
        float[] ofCube = await MoveAsync(Size), ofCuboid = await MoveAsync(tiled);
        foreach (var (index, node) in Nodes(tiled).Index())
        {
            for (int column = 0; column < 6; column++)
            {
                double difference = ofCuboid[(6 * index) + column] - ofCube[(6 * InTheCube(node)) + column];
                Assert.Equal(0, column < 3 ? Math.IEEERemainder(difference, 160) : difference / 100, 2e-3);
            }
        }

        static int InTheCube((int X, int Y, int Z) node) => (((node.X % Size * Size) + (node.Y % Size)) * Size) + (node.Z % Size);

        async Task<float[]> MoveAsync(GridShape shape)
        {
            string initial = files.PathOf($"{shape.Z}.npy");
            NpyWriter.Write(initial, [.. Nodes(shape).Select(node => (double)field[InTheCube(node)])], shape.X, shape.Y, shape.Z);
            var settings = new CampaignSettings
            {
                Realisations = 1,
                Grid = new() { Shape = shape.ToArray(), Cell = 10 },
                Lagrangian = new() { Scheme = scheme, Initial = initial },
                Velocities = new(),
                Output = new() { Catalogues = 1 },
            };
            await settings.RunAsync(files.PathOf($"{shape.Z}"));
            return Samples.ReadNpy(files.PathOf($"{shape.Z}/catalogues/000000.npy"));
        }
    }

    [Fact]
    public void Perturbative_fields_are_those_of_the_scheme() => Gen.Select(Shapes, Gen.Bool, Gen.Bool).ForAll(
        draw =>
        {
            var box = Box.OfCells(draw.Item1, 8);
            using var team = new Team(2);
            using Octant power = new IsotropicSpectrum(box, new PowerLaw(100, -1, double.PositiveInfinity)).OnGrid(0, team);
            using var amplitudes = new ModeAmplitudes(power, box.Volume, team);
            var request = new MotionRequest(Speed: 1) { IsInterpolated = true, AlongZOnly = draw.Item3 };
            IStep modes = new DrawModes(Motion.LinearModes(box), new GaussianModes(amplitudes));
            IStep field = new ChangeOfBasis(Motion.LinearModes(box), GridLease.Field(box), toModes: false);
            IStep displace = new Displace(box, new PerturbativeScheme(draw.Item2), request);
            using var slow = new SideRun(box, [modes, field, displace], team, Motion.Product);
            using var fast = new SideRun(box, [modes, new Perturb(box, draw.Item2, request)], team, Motion.Product);
            Motion wanted = slow.Make(0).Get(Motion.Product), found = fast.Make(0).Get(Motion.Product);
            foreach (var (a, b) in wanted.Shifts.Concat(wanted.Velocities).Zip(found.Shifts.Concat(found.Velocities)))
                Assert.InRange(Nodes(box.Shape).Max(n => Math.Abs(a[n.X + 1, n.Y + 1, n.Z + 1] - b[n.X + 1, n.Y + 1, n.Z + 1])), 0, 2e-4);
        },
        cases: 16);

    [Fact]
    public async Task A_cube_has_the_same_samples_in_either_form_and_a_cuboid_on_any_threads()
    {
        CampaignSettings cube = Samples.Fields().WithObjects();
        await cube.RunAsync(files.PathOf("size"));
        await (cube with { Grid = new() { Shape = [16, 16, 16], Cell = 25 } }).RunAsync(files.PathOf("shape"));
        TestFiles.AssertSameArrays(files.PathOf("size"), files.PathOf("shape"));

        var galaxies = new CampaignSettings
        {
            Realisations = 1,
            Grid = new() { Shape = [64, 12, 20], Cell = 20 },
            Lagrangian = new() { Scheme = LagrangianScheme.ParticleMesh },
            Tracers = [new() { Density = 1e-3, Bias = 2 }],
        };
        await galaxies.RunAsync(files.PathOf("one"), threads: 1);
        await galaxies.RunAsync(files.PathOf("three"), threads: 3);
        TestFiles.AssertSameArrays(files.PathOf("one"), files.PathOf("three"));
    }

    [Fact]
    public void A_grid_that_is_half_given_is_refused()
    {
        Refused(new() { Shape = [16, 16], Cell = 5 }, "three numbers");
        Refused(new() { Shape = [16, 14, 16], Cell = 5 }, "grid.shape[1]", "12 or 16");
        Refused(new() { Shape = [16, 16, 32] }, "grid.cell");
        Refused(new() { Shape = [16, 16, 32], Size = 16, Cell = 5 }, "takes the place");
        Refused(new() { Cell = 5 }, "[light_cone]");

        static void Refused(GridSettings grid, params string[] words) =>
            Expect.Refusal(() => _ = new Blueprint(Samples.Fields() with { Grid = grid }), words);
    }

    private static unsafe Complex ModeOf(Grid<double> modes, int kx, int ky, int kz) =>
        new(modes.ModeRow(kx, kz)[ky], modes.ModeRow(kx, kz)[modes.Half + ky]);

    private static IEnumerable<(int X, int Y, int Z)> Nodes(GridShape shape) =>
        from x in Enumerable.Range(0, shape.X)
        from y in Enumerable.Range(0, shape.Y)
        from z in Enumerable.Range(0, shape.Z)
        select (x, y, z);
}
