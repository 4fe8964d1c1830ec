namespace CovFlow.Tests.Stages;

public sealed class ConeTests : IDisposable
{
    private static readonly Cosmology Fiducial = new CosmologySettings().ToModel();

    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public void The_expected_spectrum_matches_an_independent_calculation()
    {
        double[][] reference = Samples.Columns(TestFiles.Data("expected_cone_64_1730.txt"));
        CampaignSettings settings = Cone(64) with
        {
            Spectrum = new() { File = Samples.Table("class_linear_z0.dat"), Target = SpectrumTarget.Aliased },
            AngularPower = new(),
        };
        double[] expected = settings.Layouts()[0].Prediction("expected");
        Expect.Close(reference[1], [.. reference[0].Select(l => expected[(int)l - 2])], 2e-3);
    }

    [Theory]
    [InlineData(ConeMethod.Cell, DistributionKind.Lognormal, null)]
    [InlineData(ConeMethod.CellGaussian, DistributionKind.Lognormal, null)]
    [InlineData(ConeMethod.CellGaussian, DistributionKind.ChiSquared, null)]
    [InlineData(ConeMethod.Shell, DistributionKind.Lognormal, 250)]
    [InlineData(ConeMethod.Shell, DistributionKind.Lognormal, 2)]
    [InlineData(ConeMethod.Shell, DistributionKind.ChiSquared, 40)]
    [Trait("Category", "Long")]
    public async Task Each_method_gives_its_expected_spectrum(ConeMethod method, DistributionKind kind, int? shells)
    {
        // The bias falls steeply, so that a mistake in the evolution would be large.
        CampaignSettings settings = Cone(32, 400) with
        {
            Spectrum = Samples.Fields().Spectrum,
            Distribution = new() { Kind = kind, Degrees = kind == DistributionKind.ChiSquared ? 1 : null },
            LightCone =
                new() { ZMin = 0.15, ZMax = 0.3, Method = method, Shells = shells, Bz = files.Write("bz.txt", "0.15 1.6\n0.3 0.6\n") },
        };
        Expect.MeanAsExpected(await settings.RunAsync(), AngularPower.Key);
    }

    [Fact]
    public async Task Shells_follow_tables_at_several_redshifts()
    {
        double[][] table = Samples.Columns(Samples.Table());
        IEnumerable<string> tilted = table[0].Zip(table[1], (k, power) => $"{k} {power * (1 + (40 * k))}");
        CampaignSettings settings = Cone(32, 400) with
        {
            Spectrum = new(),
            LightCone = new()
            {
                ZMin = 0.2,
                ZMax = 0.3,
                Method = ConeMethod.Shell,
                Spectra = [Samples.Table(), files.Write("far.dat", string.Join('\n', tilted))],
                SpectraRedshifts = [0.2, 0.3],
            },
        };
        Expect.MeanAsExpected(await settings.RunAsync(), AngularPower.Key);
        double[] nearOnly = (settings with { Spectrum = new() { File = Samples.Table(), Redshift = 0.2 }, LightCone = Cone(32).LightCone })
            .Layouts()[0].Prediction("expected");
        Assert.InRange(settings.Layouts()[0].Prediction("expected")[3] / nearOnly[3], 1.3, 2.5);
    }

    [Fact]
    public async Task A_masked_photometric_survey_in_two_bins_gives_its_expected_spectra()
    {
        CampaignSettings settings = Survey(1000);
        CampaignOutcome outcome = await settings.RunAsync();
        Expect.MeanAsExpected(outcome, AngularPower.Key);
        StatisticLayout layout = settings.Layouts()[0];
        Assert.Equal([(0.0, 0.0), (0, 1), (1, 1)], layout.Coordinates[2].Values.Zip(layout.Coordinates[3].Values).Distinct());
    }

    [Fact]
    public async Task On_the_full_sky_a_weak_field_has_the_Gaussian_covariance_across_bins()
    {
        CampaignSettings settings = Survey(3000);
        settings = settings with
        {
            LightCone = settings.LightCone! with { Mask = null, PhotoZ = 0.04 },
            AngularPower = settings.AngularPower with { Nside = 16, Lmax = 13 },
        };
        var estimate = (await settings.RunAsync()).Estimates[AngularPower.Key];
        double[] predicted = settings.Layouts()[0].Arrays.Single(array => array.Name == "covariance_gaussian").Values;
        double[,] covariance = estimate.Covariance(), error = estimate.CovarianceError();
        foreach (int index in Enumerable.Range(0, predicted.Length))
            Expect.WithinErrors(predicted[index], covariance[index / estimate.Bins, index % estimate.Bins],
                error[index / estimate.Bins, index % estimate.Bins], $"Element {index}:");
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Unclustered_objects_have_no_power_in_any_pair_of_bins_even_in_large_pixels(bool masked)
    {
        CampaignSettings settings = Survey(1000) with { Spectrum = new() { PowerLaw = new() { Amplitude = 1e-6, Index = 0 } } };
        settings = settings with
        {
            LightCone = settings.LightCone! with { Mask = masked ? settings.LightCone.Mask : null },
            AngularPower = settings.AngularPower with { Nside = 16, BinWidth = 2 },
        };
        var estimate = (await settings.RunAsync()).Estimates[AngularPower.Key];
        Expect.WithinErrors(new double[estimate.Bins], estimate);
    }

    [Fact]
    public async Task Objects_follow_the_table_of_n_z_in_absolute_numbers_and_keep_to_the_mask_on_any_threads()
    {
        CampaignSettings settings = Survey(1) with
        {
            Catalogue = null,
            Spectrum = new() { PowerLaw = new() { Amplitude = 1e-6, Index = 0 } },
            Output = new() { Catalogues = 1, Maps = 1 },
        };
        settings = settings with
        {
            LightCone = settings.LightCone! with { Nz = files.Write("nz.txt", "zmin zmax nz\n0.1 0.2 3\n0.2 0.21 0\n0.21 0.3 1\n") },
        };
        await settings.RunAsync(files.PathOf("one"), threads: 1);
        await settings.RunAsync(files.PathOf("three"), threads: 3);
        TestFiles.AssertSameArrays(files.PathOf("one"), files.PathOf("three"));
        Assert.Equal(TestFiles.Contents(files.PathOf("one"), "*.fits"), TestFiles.Contents(files.PathOf("three"), "*.fits"));

        SkyMask mask = HealpixFile.ReadMask(Samples.Table("mask.fits"), []);
        var distances = new Distances(Fiducial);
        float[][] objects = [.. Samples.ReadNpy(files.PathOf("one/catalogues/000000.npy")).Chunk(3)];
        double[] redshifts = [.. objects.Select(p => distances.RedshiftAt(double.Hypot(double.Hypot(p[0], p[1]), p[2])))];
        (double, double, double)[] slices =
            [(0, 0.1, 0), (0.1, 0.15, 1.5), (0.15, 0.2, 1.5), (0.2001, 0.2099, 0), (0.21, 0.3, 1), (0.3, 1, 0)];
        foreach (var (low, high, perSquareDegree) in slices)
        {
            double expected = perSquareDegree * 41252.96 * mask.Mean;
            Expect.WithinErrors(expected, redshifts.Count(z => z > low + 1e-7 && z < high - 1e-7), Math.Sqrt(expected), $"From z = {low}:");
        }

        foreach (var group in Enumerable.Range(0, mask.Grid.Pixels).GroupBy(pixel => mask.Completeness[pixel]))
        {
            double expected = 4 * 41252.96 * group.Key * group.Count() / mask.Grid.Pixels;
            Expect.WithinErrors(
                expected, objects.Count(p => mask.Completeness[mask.Grid.PixelOf(p[0], p[1], p[2])] == group.Key), Math.Sqrt(expected));
        }
    }

    [Fact]
    public async Task Measuring_a_kept_map_of_counts_gives_the_campaigns_sample()
    {
        CampaignOutcome outcome = await (Survey(1) with { Output = new() { Maps = 1 } }).RunAsync(files.Folder);
        MeasurementOutcome measured = new Measurement
        {
            File = files.PathOf("maps/000000.fits"),
            Counts = true,
            Mask = Samples.Table("mask.fits"),
            AngularPower = new() { Lmax = 29, BinWidth = 4 },
        }.Run();
        Assert.Equal(outcome.Estimates[AngularPower.Key].Mean, measured.Values[AngularPower.Key].ToArray());
    }

    [Fact]
    public void Cones_that_cannot_be_made_are_refused_with_the_remedy()
    {
        CampaignSettings cone = Cone(32);
        Expect.Refusal(() => _ = new Campaign(cone with { Grid = new() { Size = 32, Box = 1200 } }), "a box of at least 1665 Mpc/h");
        Expect.Refusal(() => _ = new Campaign(cone with { Catalogue = null }), "needs objects");
        Expect.Refusal(() => _ = new Campaign(cone with { Statistics = [CataloguePower.Key] }), "periodic box");
        Expect.Refusal(() => _ = new Campaign(cone with { AngularPower = new() { Nside = 24 } }), "power of two");
        Expect.Refusal(() => _ = new Campaign(cone with { AngularPower = new() { ZEdges = [0.2, 0.3, 0.4] } }), "from z = 0.3 to 0.4");
        Expect.Refusal(
            () => _ = new Campaign(cone with { LightCone = cone.LightCone! with { Nz = files.Write("nz.txt", "0.1 5\n0.2 -1\n0.4 2\n") } }),
            "nz.txt:2",
            "negative");
        Expect.Refusal(
            () => _ = new Campaign(cone with { LightCone = cone.LightCone! with { Mask = files.PathOf("nz.txt") } }), "not a FITS file");
    }

    private static CampaignSettings Cone(int size, long realisations = 1) => new()
    {
        Realisations = realisations,
        Grid = new() { Size = size, Box = 1730 },
        Spectrum = new() { File = Samples.Table("class_linear_z0.dat") },
        Catalogue = new() { Density = 1e-4 },
        LightCone = new() { ZMin = 0.2, ZMax = 0.3 },
        AngularPower = new() { Nside = 32, Lmax = 41, BinWidth = 5 },
    };

    private static CampaignSettings Survey(long realisations) => Cone(32, realisations) with
    {
        Catalogue = new() { Density = 3e-5 },
        LightCone = new()
        {
            ZMin = 0.1,
            ZMax = 0.3,
            Nz = Samples.Table("nz.txt"),
            Bz = Samples.Table("bz.txt"),
            PhotoZ = 0.02,
            Mask = Samples.Table("mask.fits"),
        },
        AngularPower = new() { Nside = 32, Lmax = 29, BinWidth = 4, ZEdges = [0.1, 0.22, 0.32] },
    };
}
