namespace CovFlow.Tests.Campaigns;

public sealed class RedshiftSpaceMeasurementTests : IDisposable
{
    private const double Side = 320, Redshift = 1, OmegaM = 0.3;

    private static readonly double HubbleRate = 100 * Math.Sqrt((OmegaM * 8) + 1 - OmegaM) / 2;

    private static readonly CampaignSettings Settings = new()
    {
        Realisations = 2,
        Grid = new() { Size = 32, Box = Side },
        Cosmology = new() { OmegaM = OmegaM },
        Spectrum = new() { Redshift = Redshift },
        Catalogue = new() { Density = 3e-4 },
        Velocities = new() { Model = VelocityModel.Dispersion, Alpha = 0, Rms = 1500 },
        Statistics = [Multipoles.Key, CorrelationFunction.Key, Bispectrum.Key],
        Bispectrum = new() { Shells = 3, RedshiftSpace = true },
        Output = new() { Catalogues = 1 },
    };

    private readonly TestFiles files = new();

    private string Kept => files.PathOf("run/catalogues/000000.npy");

    public void Dispose() => files.Dispose();

    [Fact]
    public async Task A_kept_catalogue_gives_the_sample_of_its_campaign()
    {
        CampaignOutcome outcome = await RunAsync(Settings);
        Assert.All(outcome.Expected[Bispectrum.Key], value => Assert.True(double.IsNaN(value)));
        var request = new Measurement
        {
            File = Kept,
            Box = Side,
            CataloguePower = new() { Mesh = 32 },
            Statistics = Settings.Statistics,
            Bispectrum = Settings.Bispectrum,
        };
        string moved = files.PathOf("moved.npy");
        File.Copy(Kept, moved);
        string shifted = files.Write(
            "shifted.txt", "# x y z vz\n" + string.Join('\n', Observed().Select(row => string.Join(' ', row) + " 500")));
        Measurement[] ways =
        [
            request,
            request with { File = moved, Redshift = Redshift, Cosmology = Settings.Cosmology },
            request with { File = shifted, IgnoreVelocities = true },
        ];
        foreach (var (name, measured) in ways.SelectMany(way => way.Run(new() { Threads = 1 }).Values))
        {
            double[] sample = Read($"run/{name}/samples.npy")[..measured.Length];
            double rounding = 1e-4 * sample.Max(Math.Abs);
            Assert.All(sample.Zip(measured.ToArray()), pair => Assert.Equal(pair.First, pair.Second, rounding));
        }

        Expect.Refusal(() => (request with { File = moved }).Run(), "has velocities", "--redshift");
        Expect.Refusal(() => (request with { File = moved, Redshift = 1 }).Run(), "--omega-m");
    }

    [Fact]
    public async Task The_bispectrum_of_a_catalogue_stays_in_real_space_unless_asked()
    {
        CampaignSettings usual = Settings with { Bispectrum = new() { Shells = 3 } };
        await RunAsync(usual);
        await RunAsync(usual with { Velocities = null }, "still");
        Assert.Equal(Read("still/bispectrum/samples.npy"), Read("run/bispectrum/samples.npy"));
    }

    [Fact]
    public async Task The_correlation_multipoles_are_those_of_direct_pair_counts()
    {
        const int Mesh = 128, Bins = 5;
        const double Width = 16;
        await RunAsync(Settings with
        {
            Statistics = [CorrelationFunction.Key],
            Velocities = new(),
            CataloguePower = new() { Mesh = Mesh },
            Correlation = new() { BinWidth = Width, RMax = Bins * Width },
        });
        double[] sample = Read("run/correlation/samples.npy");
        double[][] objects = Observed();
        double[,] pairs = CountPairs(objects, Width, Bins);
        double strongestQuadrupole = 0;
        for (int bin = 0; bin < Bins; bin++)
        {
            double volume = 4 * Math.PI / 3 * Math.Pow(Width, 3) * (Math.Pow(bin + 1, 3) - Math.Pow(bin, 3));
            double random = objects.Length * (objects.Length - 1.0) / 2 * volume / Math.Pow(Side, 3);
            for (int order = 0; order < 3; order++)
            {
                // The two differ in the pairs within half a cell of a bin's edge, which the mesh shares between two bins.
                double edgeShare = 4 * Math.PI * Width * Width * ((bin * bin) + Math.Pow(bin + 1, 2)) * (Side / Mesh) / volume;
                double error = Math.Sqrt(((4 * order) + 1) * pairs[0, bin] * edgeShare) / random;
                double counted = (pairs[order, bin] / random) - (order == 0 ? 1 : 0);
                Expect.WithinErrors(counted, sample[(order * Bins) + bin], error, $"ℓ = {2 * order}, bin {bin}");
                strongestQuadrupole = Math.Max(strongestQuadrupole, order == 1 ? Math.Abs(counted) / error : 0);
            }
        }

        Assert.True(strongestQuadrupole > 2 * Expect.Sigmas, $"Real space must fail, but ξ₂ is only {strongestQuadrupole} errors.");
    }

    /// <summary>Σ (2ℓ + 1) L_ℓ(μ) over the distinct pairs of each bin, for ℓ = 0, 2 and 4.</summary>
    private static double[,] CountPairs(double[][] objects, double width, int bins)
    {
        static double Nearest(double gap) => gap - (Side * Math.Round(gap / Side));
        var sums = new double[3, bins];
        for (int i = 0; i < objects.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                double x = Nearest(objects[i][0] - objects[j][0]);
                if (Math.Abs(x) >= width * bins)
                    continue;
                double y = Nearest(objects[i][1] - objects[j][1]), z = Nearest(objects[i][2] - objects[j][2]);
                double square = (x * x) + (y * y) + (z * z), mu2 = z * z / square;
                int bin = (int)(Math.Sqrt(square) / width);
                if (bin >= bins)
                    continue;
                sums[0, bin] += 1;
                sums[1, bin] += 5 * ((3 * mu2) - 1) / 2;
                sums[2, bin] += 9 * ((35 * mu2 * mu2) - (30 * mu2) + 3) / 8;
            }
        }

        return sums;
    }

    private Task<CampaignOutcome> RunAsync(CampaignSettings settings, string folder = "run") =>
        new Campaign(settings).RunAsync(new() { Folder = files.PathOf(folder), Threads = 1 });

    private double[][] Observed()
    {
        static double[] Shifted(double[] row) => [row[0], row[1], (row[2] + (row[5] / HubbleRate) + Side) % Side];
        return [.. Read("run/catalogues/000000.npy").Chunk(6).Select(Shifted)];
    }

    private double[] Read(string name)
    {
        using var file = NpyFile.Open(files.PathOf(name));
        double[] values = new double[file.Length];
        file.Read(0, values.AsSpan());
        return values;
    }
}
