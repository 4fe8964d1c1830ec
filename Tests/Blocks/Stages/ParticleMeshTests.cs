using CovFlow.Sinks;

namespace CovFlow.Tests.Stages;

public sealed class ParticleMeshTests : IDisposable
{
    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    /// <summary>Until sheets cross, Zel'dovich's solution is exact in one dimension: Ψ = −(A/k) sin kq, and v = aHf Ψ.</summary>
    [Theory]
    [InlineData(0, 0.0, -1.0, 0.0)]
    [InlineData(1, 1.0, -0.8, -0.5)]
    [InlineData(2, 0.5, -1.2, 0.3)]
    public async Task A_plane_wave_follows_the_exact_solution_up_to_shell_crossing(int axis, double redshift, double w0, double wa)
    {
        const int Size = 32;
        const double Length = 160, Amplitude = 0.9, K = 2 * Math.PI / Length;
        var cosmology = new CosmologySettings { W0 = w0, Wa = wa };
        var growth = new Growth(cosmology.ToModel());
        double[][] starts = [.. Samples.Cube(Size).Select(c => (double[])[c.X * Length / Size, c.Y * Length / Size, c.Z * Length / Size])];
        string wave = files.PathOf("wave.npy");
        NpyWriter.Write(wave, [.. starts.Select(q => Amplitude / growth.Factor(redshift) * Math.Cos(K * q[axis]))], Size, Size, Size);
        await (Mesh(Size, Length, wave) with { Redshift = redshift, Cosmology = cosmology }).RunAsync(files.PathOf("out"));

        double speed = cosmology.ToModel().ComovingHubbleRate(redshift) * growth.Rate(redshift), greatest = Amplitude / K;
        foreach (var (start, row) in starts.Zip(Samples.ReadNpy(files.PathOf("out/catalogues/000000.npy")).Chunk(6)))
        {
            for (int along = 0; along < 3; along++)
            {
                // Where sheets are about to cross they share a cell of the mesh, which softens their force.
                double shift = along == axis ? -greatest * Math.Sin(K * start[axis]) : 0;
                Assert.Equal(shift, Math.IEEERemainder(row[along] - start[along], Length), 0.01 * greatest);
                Assert.Equal(shift, row[3 + along] / speed, 0.04 * greatest);
            }
        }
    }

    [Fact]
    public async Task It_follows_an_N_body_run_better_than_ALPT_at_every_k()
    {
        CampaignSettings mesh = Mesh(64, 128, TestFiles.Data("nbody/linear_z0.npy"));
        CampaignSettings perturbative = mesh with { Lagrangian = mesh.Lagrangian! with { Scheme = LagrangianScheme.Alpt } };
        IReadOnlyList<double> ours = await CorrelationAsync(mesh, "pm"), alpt = await CorrelationAsync(perturbative, "alpt");
        Assert.All(ours.Zip(alpt), pair => Assert.True(pair.First > pair.Second, $"{pair}"));

        async Task<IReadOnlyList<double>> CorrelationAsync(CampaignSettings settings, string folder)
        {
            await settings.RunAsync(files.PathOf(folder));
            return new Measurement
            {
                File = files.PathOf($"{folder}/catalogues/000000.npy"),
                With = TestFiles.Data("nbody/density_z0.npy"),
                Box = 128,
                CataloguePower = new() { Assignment = Assignment.Cic, Interlace = false },
            }.Run().Columns[Comparison.Key]["correlation"];
        }
    }

    [Theory]
    [InlineData(1, 30)]
    [InlineData(2, 48)]
    [InlineData(3, 18)]
    public async Task It_conserves_momentum_and_has_the_same_bytes_on_any_threads(int forceMesh, int size)
    {
        CampaignSettings settings = Mesh(size, 5.0 * size, null);
        settings = settings with { Lagrangian = settings.Lagrangian! with { ForceMesh = forceMesh, Steps = 3 } };
        await settings.RunAsync(files.PathOf("one"), threads: 1);
        await settings.RunAsync(files.PathOf("three"), threads: 3);
        float[] rows = Samples.ReadNpy(files.PathOf("one/catalogues/000000.npy"));
        Assert.Equal(rows, Samples.ReadNpy(files.PathOf("three/catalogues/000000.npy")));
        for (int axis = 3; axis < 6; axis++)
            Assert.Equal(0, rows.Chunk(6).Average(row => (double)row[axis]), 0.01);
    }

    [Theory]
    [MemberData(nameof(Samples.Widths), MemberType = typeof(Samples))]
    public void The_kick_is_the_interpolated_difference_of_the_potential(int bits)
    {
        var lattice = new Box(10, 30);
        var random = new Random(5);
        using var team = new Team(1, (LaneWidth)bits);
        using var memory = new NativeBuffer(Grid<float>.BytesFor(20, MeshGradient.Ghosts));
        using var potential = new Grid<float>(20, memory, MeshGradient.Ghosts);
        Grid<float>[] grids = [.. Enumerable.Range(0, 6).Select(_ => new Grid<float>(10))];
        foreach (var (x, y, z) in Samples.Cube(20))
            potential[x, y, z] = random.NextSingle();
        foreach (var (x, y, z) in Samples.Cube(10))
            Array.ForEach(grids[..3], grid => grid[x, y, z] = (80 * random.NextSingle()) - 40);
        potential.FillGhosts(MeshGradient.Ghosts, team);
        team.For(10, new KickAndDrift(new Motion(grids[..3], grids[3..], 40), lattice, potential, new(Keep: 0, Pull: 1, Drift: 0), 1));

        foreach (var (x, y, z) in Samples.Cube(10))
        {
            double[] place = [.. ((int[])[x, y, z]).Select((node, axis) => (2 * node) + 0.5 + (grids[axis][x, y, z] / 1.5))];
            for (int axis = 0; axis < 3; axis++)
            {
                double slope = ((8 * (At(axis, 1) - At(axis, -1))) - At(axis, 2) + At(axis, -2)) / (12 * 1.5);
                Assert.Equal(-slope, grids[3 + axis][x, y, z], 1e-5);
            }

            double At(int axis, int offset) => Samples.Cube(2).Sum(corner =>
            {
                int[] node = [.. place.Zip([corner.X, corner.Y, corner.Z], (at, step) => (int)Math.Floor(at) + step)];
                double weight = node.Zip(place, (n, p) => 1 - Math.Abs(n - p)).Aggregate((a, b) => a * b);
                node[axis] += offset;
                return weight * potential[(node[0] + 200) % 20, (node[1] + 200) % 20, (node[2] + 200) % 20];
            });
        }

        Array.ForEach(grids, grid => grid.Dispose());
    }

    private static CampaignSettings Mesh(int size, double box, string? initial) => new()
    {
        Realisations = 1,
        Grid = new() { Size = size, Box = box },
        Spectrum = new() { File = Samples.Table("class_linear_z0.dat") },
        Lagrangian = new() { Scheme = LagrangianScheme.ParticleMesh, Initial = initial },
        Velocities = new(),
        Output = new() { Catalogues = 1 },
    };
}
