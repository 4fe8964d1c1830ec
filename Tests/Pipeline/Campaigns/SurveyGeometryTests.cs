namespace CovFlow.Tests.Campaigns;

public sealed class SurveyGeometryTests : IDisposable
{
    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public async Task A_cell_alone_gives_a_small_padded_box_with_the_expected_spectra()
    {
        CampaignSettings settings = Patch(300).WithObjects(3e-4) with { AngularPower = new() { Nside = 32, Lmax = 40, BinWidth = 8 } };
        var blueprint = new Blueprint(settings);
        var cone = (LightCone)blueprint.Mock.Geometry;
        Assert.InRange(blueprint.Box.Sides.Z / ((2 * 0.3 * cone.Survey.Far) + Viewpoint.UsualPadding), 1, 1.3);
        Assert.True(blueprint.Box.Volume < Math.Pow(2 * cone.Survey.Far, 3) / 4);
        Assert.True(cone.View.Observer.X < 0);
        Assert.Equal(blueprint.Identity.Physics, new Blueprint(blueprint.Settings).Identity.Physics);
        Expect.MeanAsExpected(await settings.RunAsync(), AngularPower.Key, 1..);
    }

    [Fact]
    public async Task An_observer_between_nodes_sees_the_expected_spectra()
    {
        CampaignSettings settings = Samples.Fields(realisations: 300).WithObjects(5e-4) with
        {
            Grid = new() { Shape = [32, 40, 36], Cell = 20 },
            LightCone = new() { ZMin = 0.04, ZMax = 0.1, Observer = [311.3, 490, 333.3] },
            AngularPower = new() { Nside = 16, Lmax = 24, BinWidth = 4 },
        };
        Expect.MeanAsExpected(await settings.RunAsync(), AngularPower.Key);
        Expect.Refusal(() => _ = new Blueprint(settings with { LightCone = settings.LightCone with { Observer = [0, 0, 0] } }), "observer");
        Expect.Refusal(() => _ = new Blueprint(Patch(1).WithObjects() with { Grid = settings.Grid }), "spans", "grid.cell alone");
    }

    [Theory]
    [InlineData(LagrangianScheme.SecondOrder, false)]
    [InlineData(LagrangianScheme.Zeldovich, true)]
    [InlineData(LagrangianScheme.ParticleMesh, true)]
    public async Task Galaxies_have_their_own_nz_in_observed_redshift(LagrangianScheme scheme, bool isTight)
    {
        string nz = files.Write("nz.txt", "# z nbar\n0.15 1e-4\n0.2 8e-4\n0.22 2e-4\n0.3 3e-4\n");
        double[] edges = [0.15, 0.16, 0.19, 0.21, 0.25, 0.29, 0.3];
        CampaignSettings settings = Patch(60) with
        {
            Lagrangian = new() { Scheme = scheme, Steps = 2, ForceMesh = 1 },
            Tracers =
            [
                new() { Name = "a", Nz = nz, NzUnits = NzUnits.Comoving, Bias = 2, Dispersion = 400 },
                new() { Name = "b", Density = 2e-4, Bz = files.Write("bz.txt", "0 0.8\n1 3\n") },
            ],
            Statistics = [],
            CustomStatistics = [Counts("a"), Counts("b")],
        };
        if (isTight)
            settings = settings with { Grid = new() { Shape = [24, 48, 24], Cell = 23 } };

        CampaignOutcome outcome = await settings.RunAsync();
        foreach (var (name, cone) in ((string[])["a", "b"]).Zip(new Blueprint(settings).Estimators.Context.Cones))
        {
            double[] expected = [.. edges.Zip(edges.Skip(1), (low, high) => (cone.Survey with { ZMin = low, ZMax = high }).Objects)];
            Expect.WithinErrors(expected, outcome.Estimates[name]);
        }

        CustomStatistic Counts(string tracer) => CustomStatistic.OfObjects(tracer, edges[1..], (batch, bins) =>
        {
            for (int row = 0; row < batch.Count; row++)
            {
                double redshift = batch[row][2];
                bins[edges[1..^1].Count(edge => redshift >= edge)]++;
            }
        }).ForTracer(tracer);
    }

    [Fact]
    public async Task Evolving_particles_are_where_the_snapshot_of_their_own_redshift_has_them()
    {
        const double Redshift = 0.2;
        var evolving = new CampaignSettings
        {
            Realisations = 1,
            Grid = new() { Size = 64, Box = 1800 },
            Lagrangian = new() { Scheme = LagrangianScheme.SecondOrder },
            LightCone = new() { ZMax = 0.3 },
            AngularPower = new() { Nside = 8 },
            Output = new() { Catalogues = 1 },
        };
        float[][] along = await RowsAsync(evolving, "evolving");
        float[][] snapshot = await RowsAsync(evolving with { Redshift = Redshift }, "snapshot");
        double distance = new Distances(evolving.Cosmology.ToModel()).At(Redshift);
        float[][] near = [.. along.Where(row => Math.Abs(new Point(row[0], row[1], row[2]).Length - distance) < 0.1)];
        Assert.InRange(near.Length, 20, 100);
        foreach (float[] row in near)
        {
            float[] twin = snapshot.MinBy(other => Enumerable.Range(0, 3).Sum(axis => Math.Abs(other[axis] - row[axis])))!;

            // Each took its growth where it started, some Mpc/h away. Growth from z = 0 would be 10% more.
            Assert.All(Enumerable.Range(0, 6), column => Assert.Equal(twin[column], row[column], column < 3 ? 0.06 : 2));
        }

        async Task<float[][]> RowsAsync(CampaignSettings settings, string name)
        {
            await settings.RunAsync(files.PathOf(name));
            return [.. Samples.ReadNpy(files.PathOf($"{name}/catalogues/000000.npy")).Chunk(6)];
        }
    }

    [Fact]
    public async Task A_cone_with_a_redshift_has_that_epochs_clustering_throughout()
    {
        CampaignSettings settings = Samples.Fields(32, 700, 300).WithObjects(5e-4) with
        {
            Redshift = 2,
            LightCone = new() { ZMin = 0.04, ZMax = 0.1 },
            Velocities = new(),
            AngularPower = new() { Nside = 16, Lmax = 24, BinWidth = 4 },
        };
        Expect.MeanAsExpected(await settings.RunAsync(), AngularPower.Key);

        var growth = new Growth(settings.Cosmology.ToModel());
        double[] today = (settings with { Redshift = 0 }).Layouts()[0].Prediction("table");
        Expect.Close([.. today.Select(power => power * Math.Pow(growth.Factor(2), 2))], settings.Layouts()[0].Prediction("table"), 1e-5);
    }

    private CampaignSettings Patch(long realisations) => new()
    {
        Realisations = realisations,
        Grid = new() { Cell = 25 },
        LightCone = new() { ZMin = 0.15, ZMax = 0.3, Mask = TestMasks.Patch(files) },
    };
}
