using CovFlow.Sinks;

namespace CovFlow.Tests.Campaigns;

public sealed class TracerTests : IDisposable
{
    private const int Shells = 7;

    private static readonly TracerSettings Red = new() { Name = "LRG", Density = 4e-4, Bias = 2 };
    private static readonly TracerSettings Blue = new() { Name = "ELG", Density = 6e-4, Bias = 1.2 };

    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public async Task Unclustered_tracers_share_no_shot_noise()
    {
        CampaignOutcome outcome = await (Samples.Fields(16, 1000, 40) with
        {
            Tracers = [new() { Density = 1e-4, Bias = 1e-3 }, new() { Density = 1.2e-4, Bias = 1e-3 }],
        }).RunAsync();
        StatisticEstimate power = outcome.Estimates[CataloguePower.Key];
        Expect.WithinErrors(new double[3 * Shells], power);
        Assert.InRange(power.Error[(2 * Shells) - 1], 1, 100);
    }

    [Fact]
    [Trait("Category", "Long")]
    public async Task Clustered_tracers_have_the_product_of_their_biases_and_a_Gaussian_covariance()
    {
        const int Count = 600;
        CampaignSettings settings = Samples.Fields(32, 1200, Count) with
        {
            Spectrum = new() { File = Samples.Table() },
            Tracers = [Red with { Density = 1e-4, Bias = 1.5 }, Blue with { Density = 2e-4, Bias = 1 }],
            Bins = new() { Edges = [0.008, 0.016, 0.024] },
        };
        CampaignOutcome outcome = await settings.RunAsync();
        StatisticEstimate power = outcome.Estimates[CataloguePower.Key];
        double[] matter = (settings with { Tracers = null }).Layouts()[0].Prediction("table");
        Expect.MeanAsExpected(outcome, CataloguePower.Key);

        // Two transforms of one Gaussian field are not wholly correlated, so the cross-spectrum falls a little short.
        double[] linear = [.. ((double[])[2.25, 1.5, 1]).SelectMany(biases => matter.Select(each => biases * each))];
        Expect.Close(linear, outcome.Expected[CataloguePower.Key], 0.02);

        double[] gaussian = settings.Layouts()[0].Arrays.Single().Values;
        double[,] covariance = power.Covariance();
        for (int place = 0; place < gaussian.Length; place++)
        {
            var (i, j) = Math.DivRem(place, power.Bins);
            double variances = gaussian[i * (power.Bins + 1)] * gaussian[j * (power.Bins + 1)];
            double measured = covariance[i, j];
            Expect.WithinErrors(gaussian[place], measured, Math.Sqrt((variances + Math.Pow(gaussian[place], 2)) / Count), $"{i}, {j}:");
        }
    }

    [Fact]
    public void The_cross_spectrum_of_lognormal_fields_is_the_closed_form()
    {
        using var team = new Team(1);
        var box = new Box(16, 100);
        using FieldModel weak = Model(1), strong = Model(4), between = Model(2);
        using Octant cross = CrossTheory.PowerOf(weak, strong, team);
        Expect.Close(RadialBins.Average(between.FieldPower, team), RadialBins.Average(cross, team), 1e-9);

        FieldModel Model(double scale)
        {
            var power = new Octant(box.Shape.X);
            power.ForRows(team, (x, z, row) =>
            {
                for (int y = 0; y < row.Length; y++)
                    row[y] = scale * 5000 / (1 + (x * x) + (y * y) + (z * z));
            });
            return new(box, new LognormalDistribution(), power, team);
        }
    }

    [Fact]
    public async Task Every_block_is_as_expected_in_real_and_redshift_space()
    {
        CampaignOutcome outcome = await (Samples.Fields(16, 400, 300) with
        {
            Tracers = [Red with { Dispersion = 500 }, Blue with { Interpolation = Interpolation.TopHat }],
            Statistics = [CataloguePower.Key, Multipoles.Key, CorrelationFunction.Key],
            CataloguePower = new() { Mesh = 32 },
            Bins = new() { KMax = 0.12 },
        }).RunAsync();
        Expect.MeanAsExpected(outcome, CataloguePower.Key);
        Expect.MeanAsExpected(outcome, Multipoles.Key, leastPredicted: 27);
        Assert.Equal([0, 1], outcome.Estimates[CorrelationFunction.Key].Columns["tracer_b"].Distinct());
    }

    [Fact]
    public async Task One_tracer_is_a_catalogue_and_a_second_leaves_it_alone()
    {
        CampaignSettings fields = Samples.Fields() with
        {
            Statistics = [Multipoles.Key, Bispectrum.Key],
            Velocities = new(),
            Bispectrum = new() { RedshiftSpace = true },
        };
        CampaignOutcome plain = await (fields.WithObjects(4e-4) with { Spectrum = fields.Spectrum with { Bias = 2 } }).RunAsync();
        CampaignOutcome one = await (fields with { Tracers = [Red] }).RunAsync();
        CampaignOutcome two = await (fields with { Tracers = [Red, Blue] }).RunAsync();
        foreach (var (name, blocks) in new[] { (Multipoles.Key, 3), (Bispectrum.Key, 2) })
        {
            StatisticEstimate expected = plain.Estimates[name];
            Assert.Equal(expected.Mean, one.Estimates[name].Mean);
            Assert.Equal(expected.Columns.Keys, one.Estimates[name].Columns.Keys);
            Assert.Equal(expected.Mean, two.Estimates[name].Mean.Take(expected.Bins));
            Assert.Equal(blocks * expected.Bins, two.Estimates[name].Bins);
        }
    }

    [Fact]
    public async Task Threads_resumes_and_shards_give_the_same_bytes()
    {
        CampaignSettings settings = Samples.Fields() with
        {
            Tracers = [Red, Blue with { Dispersion = 300 }],
            Statistics = [CataloguePower.Key, Multipoles.Key],
            Output = new() { Catalogues = 2 },
        };
        await settings.RunAsync(files.PathOf("whole"), threads: 1);
        await (settings with { Realisations = 3 }).RunAsync(files.PathOf("resumed"), threads: 3);
        await settings.RunAsync(files.PathOf("resumed"));
        string[] shards = [files.PathOf("0"), files.PathOf("1")];
        foreach (var (index, folder) in shards.Index())
            await new Campaign(settings).RunAsync(new RunOptions { Folder = folder, Threads = 1, Shard = new(index, 2) });
        CampaignFolder.Merge(shards, files.PathOf("merged"));

        TestFiles.AssertSameArrays(files.PathOf("whole"), files.PathOf("resumed"));
        TestFiles.AssertSameArrays(files.PathOf("whole"), files.PathOf("merged"));
        Assert.Equal(
            ["000000.ELG.npy", "000000.LRG.npy", "000001.ELG.npy", "000001.LRG.npy"],
            TestFiles.Contents(files.PathOf("merged/catalogues")).Keys);
        CampaignSettings other = settings with { Tracers = [Red, Blue with { Dispersion = 1 }] };
        await Expect.RefusalAsync(() => other.RunAsync(shards[0]), "tracers.1.dispersion was 300.0");
    }

    [Fact]
    public async Task A_dispersion_adds_its_variance_to_that_of_the_shared_flow()
    {
        TracerSettings even = new() { Density = 1e-3, Bias = 1e-3 };
        var squares = CustomStatistic.OfObjects("first", [0, 1], (batch, bins) =>
        {
            for (int row = 0; row < batch.Count; row++)
                (bins[0], bins[1]) = (bins[0] + 1, bins[1] + Math.Pow(batch[row][3], 2));
        });
        CampaignSettings settings =
            Samples.Fields(realisations: 2) with { Tracers = [even, even with { Name = "fast", Dispersion = 400 }] };
        Expect.Close(400 * 400, await VarianceOf(squares.ForTracer("fast")) - await VarianceOf(squares), 0.03);

        async Task<double> VarianceOf(CustomStatistic statistic)
        {
            IReadOnlyList<double> sums = (await (settings with { CustomStatistics = [statistic] }).RunAsync()).Estimates["first"].Mean;
            return sums[1] / sums[0];
        }
    }

    [Theory]
    [InlineData(ConeMethod.Cell, true)]
    [InlineData(ConeMethod.CellGaussian, false)]
    [InlineData(ConeMethod.Shell, false)]
    public async Task A_cone_has_the_expected_spectra_between_all_maps(ConeMethod method, bool isMovingAndMasked)
    {
        string near = files.Write("nz.txt", "0.05 4e-4\n0.1 4e-4\n0.13 0\n0.2 0\n");
        CampaignOutcome outcome = await (Samples.Fields(32, 1300, 150) with
        {
            LightCone = new() { ZMin = 0.08, ZMax = 0.2, Method = method },
            AngularPower = new() { Nside = 16, Lmax = 16, BinWidth = 5, ZEdges = [0.08, 0.15, 0.2] },
            Tracers =
            [
                Red with { Density = 1e-4, PhotoZ = 0.01, Dispersion = isMovingAndMasked ? 300 : null },
                new() { Nz = near, NzUnits = NzUnits.Comoving, Mask = isMovingAndMasked ? WriteCap() : null },
            ],
        }).RunAsync();
        Expect.MeanAsExpected(outcome, AngularPower.Key);
        var columns = outcome.Estimates[AngularPower.Key].Columns;
        string PairOf(int row) => $"{columns["tracer_a"][row]}{columns["tracer_b"][row]}{columns["bin_a"][row]}{columns["bin_b"][row]}";
        Assert.Equal(["0000", "0001", "0011", "0100", "0110", "1100"], columns["ell"].Select((_, row) => PairOf(row)).Distinct());
    }

    /// <summary>The northern 60% of the sky.</summary>
    private string WriteCap()
    {
        var grid = new Healpix(16);
        using var table = new FitsTable(
            files.PathOf("cap.fits"), [new TableColumn("MASK", "")], [("PIXTYPE", "HEALPIX"), ("ORDERING", "RING"), ("NSIDE", grid.Nside)]);
        table.Append([.. Enumerable.Range(0, grid.Pixels).Select(pixel => pixel < 0.6 * grid.Pixels ? 1.0 : 0)]);
        table.Complete();
        return files.PathOf("cap.fits");
    }
}
