namespace CovFlow.Tests.Stages;

public sealed class MovingConeTests : IDisposable
{
    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData("0.2 1e-4\n0.3 1e-4\n")]
    [InlineData("0.2003 1e-4\n0.2997 1e-4\n")]
    public async Task Objects_cross_the_ends_both_ways_where_the_table_stops_there(string table) =>
        Expect.MeanAsExpected(await WithTable(table).RunAsync(), AngularPower.Key);

    [Fact]
    public void Only_moving_cones_whose_table_stops_near_an_end_have_a_new_revision()
    {
        Assert.True(IsRevised(WithTable("0.2 1e-4\n0.4 1e-4\n")));
        Assert.True(IsRevised(WithTable("0.1 1e-4\n0.301 1e-4\n")));
        Assert.False(IsRevised(WithTable("0.1 1e-4\n0.4 1e-4\n")));
        Assert.False(IsRevised(WithTable("0.2 0\n0.25 1e-4\n0.3 0\n")));
        Assert.False(IsRevised(WithTable("0.2 1e-4\n0.3 1e-4\n") with { Velocities = null }));
        Assert.False(IsRevised(Cone()));

        static bool IsRevised(CampaignSettings settings) => new Blueprint(settings).Identity.Physics.Keys.Any(Revisions.IsKey);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public async Task The_expected_spectra_have_the_random_velocities(double alpha)
    {
        CampaignSettings settings = Cone() with
        {
            Velocities = new() { Model = VelocityModel.Dispersion, Alpha = alpha, Rms = 800 },
            AngularPower = Cone().AngularPower with { ZEdges = [0.2, 0.212, 0.224] },
        };
        Expect.MeanAsExpected(await settings.RunAsync(), AngularPower.Key);
    }

    [Fact]
    public void Thin_bins_and_steps_at_an_edge_are_warned_of()
    {
        var uniform = new Survey(new Distances(new CosmologySettings().ToModel()), 0.2, 0.3, RadialSelection.Uniform(1e-4), 0, null);
        Survey stepped = uniform with { Selection = RadialSelection.OfDensities(new([0.1, 0.25, 0.25, 0.4], [1e-4, 1e-4, 3e-4, 3e-4])) };
        var flow = new ConeVelocities([], [], _ => 1, RmsShift: 3, Random: null);
        ConeVelocities dispersed = flow with { Random = new(Alpha: 1, Beta: 1e6, _ => 0.3) };
        Assert.Empty(Warnings(uniform, [0.24, 0.25], flow));
        Assert.Empty(Warnings(stepped, [0.2, 0.3], flow));
        Assert.Contains("linear theory", Assert.Single(Warnings(uniform, [0.24, 0.243], flow)), StringComparison.Ordinal);
        Assert.Contains("random", Assert.Single(Warnings(uniform, [0.24, 0.25], dispersed)), StringComparison.Ordinal);
        Assert.Contains("edge at z = 0.25", Assert.Single(Warnings(stepped, [0.2, 0.25], flow)), StringComparison.Ordinal);

        static IEnumerable<string> Warnings(Survey survey, double[] edges, ConeVelocities velocities) =>
            MovingConeLimits.Warnings(survey, edges, velocities).Select(FormattableString.Invariant);
    }

    [Fact]
    public async Task A_cone_in_redshift_space_has_the_expected_boost_and_objects_cross_both_ends()
    {
        var settings = new CampaignSettings
        {
            Realisations = 500,
            Grid = new() { Size = 48, Box = 1730 },
            Spectrum = new() { File = Samples.Table("class_linear_z0.dat") },
            Catalogue = new() { Density = 1e-4 },
            LightCone = new() { ZMin = 0.2, ZMax = 0.3 },
            Velocities = new(),
            AngularPower = new() { Nside = 32, Lmax = 31, BinWidth = 6, ZEdges = [0.2, 0.25, 0.3] },
            Output = new() { Catalogues = 1 },
        };
        CampaignOutcome outcome = await settings.RunAsync(files.Folder);
        Expect.MeanAsExpected(outcome, AngularPower.Key);
        Assert.True(
            outcome.Expected[AngularPower.Key][0] > 1.5 * (settings with { Velocities = null }).Layouts()[0].Prediction("expected")[0]);

        var distances = new Distances(settings.Cosmology.ToModel());
        (double True, double Seen)[] redshifts = [.. Samples.ReadNpy(files.PathOf("catalogues/000000.npy")).Chunk(6).Select(row =>
        {
            double r = double.Hypot(double.Hypot(row[0], row[1]), row[2]), z = distances.RedshiftAt(r);
            return (z, z + ((1 + z) * ((row[0] * row[3]) + (row[1] * row[4]) + (row[2] * row[5])) / r / 299792.458));
        })];
        Assert.All(redshifts, pair => Assert.InRange(pair.Seen, 0.2 - 1e-6, 0.3 + 1e-6));
        Assert.True(redshifts.Count(pair => pair.True < 0.2) > 100 && redshifts.Count(pair => pair.True > 0.3) > 100);
    }

    private static CampaignSettings Cone() => new()
    {
        Realisations = 200,
        Grid = new() { Size = 32, Box = 1850 },
        Spectrum = new() { File = Samples.Table("class_linear_z0.dat") },
        Catalogue = new() { Density = 1e-4 },
        LightCone = new() { ZMin = 0.2, ZMax = 0.3 },
        Velocities = new(),
        AngularPower = new() { Nside = 32, Lmax = 25, BinWidth = 8, ZEdges = [0.2, 0.25, 0.3] },
    };

    private CampaignSettings WithTable(string table) =>
        Cone() with { LightCone = Cone().LightCone! with { Nz = files.Write("nz.txt", table), NzUnits = NzUnits.Comoving } };
}
