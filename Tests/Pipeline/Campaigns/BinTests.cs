using System.Numerics;
using CovFlow.Sinks;
using CovFlow.Tests.Cli;
using CsCheck;

namespace CovFlow.Tests.Campaigns;

public sealed class BinTests : IDisposable
{
    private const int Size = 12;

    /// <summary>In a box of side 2π, k counts fundamentals. No mode has k² = 7, and 3 and 6 lie on modes.</summary>
    private static readonly double[] Edges = [1.2, 2.5, 2.7, 3, 4.4, 6];

    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public void Any_edges_hold_the_modes_that_a_count_finds() =>
        Gen.Int[0, 60].ArrayUnique[2, 12].ForAll(
            tenths =>
            {
                using var team = new Team(1);
                double[] edges = [.. tenths.Order().Select(tenth => tenth / 10.0)];
                var box = new Box(Size, 137);
                var shells = new Shells(box, [.. edges.Select(edge => edge * box.Fundamental)]);
                double[] counts = [.. ModesIn(edges).Select(bin => (double)bin.Length)];
                Assert.Equal(counts, shells.Count == 0 ? [] : shells.Modes(team));
                Assert.Equal(edges.Length - 1 - counts.Length, shells.Empty.Count);
            },
            cases: 50);

    [Fact]
    public async Task A_field_is_measured_as_by_a_sum_over_modes()
    {
        var random = new Random(1);
        double[] cells = [.. Samples.Cube(Size).Select(_ => random.NextDouble() - 0.5)];
        NpyWriter.Write(files.PathOf("field.npy"), cells, Size, Size, Size);
        ToolResult result = await ToolRunner.RunAsync(
            "measure", files.PathOf("field.npy"), "--box", "6.283185307179586", "--set", "bins.edges=[1.2,2.5,2.7,3,4.4,6]", "--out",
            files.PathOf("out"));
        Assert.True(result.Code == 0, result.Error);
        Assert.Contains("1 bin holds no mode", result.Out + result.Error, StringComparison.Ordinal);

        double[][] summary = Samples.Columns(files.PathOf("out/field_power/summary.txt"));
        Expect.Close([.. ModesIn(Edges).Select(bin => bin.Average(Length))], summary[0], 1e-5);
        Expect.Close([.. ModesIn(Edges).Select(bin => bin.Average(Power))], summary[2], 1e-5);
        Assert.Equal([1.2, 2.7, 3, 4.4], summary[^2]);
        Assert.Equal([2.5, 3, 4.4, 6], summary[^1]);

        double Power((int X, int Y, int Z) k)
        {
            Complex sum = 0;
            foreach (var (r, delta) in Samples.Cube(Size).Zip(cells))
                sum += Complex.FromPolarCoordinates(1, 2 * Math.PI * ((k.X * r.X) + (k.Y * r.Y) + (k.Z * r.Z)) / Size) * delta;
            return Math.Pow(2 * Math.PI, 3) * Math.Pow(sum.Magnitude / cells.Length, 2);
        }
    }

    [Fact]
    public void Multipoles_are_as_by_a_sum_over_objects_and_modes()
    {
        var random = new Random(2);
        double[][] objects =
            [.. Enumerable.Range(0, 40).Select(_ => Enumerable.Range(0, 3).Select(_ => 6.28 * random.NextDouble()).ToArray())];
        MeasurementOutcome outcome = new Measurement
        {
            File = files.Write("objects.txt", string.Join('\n', objects.Select(row => string.Join(' ', row)))),
            Box = 2 * Math.PI,
            Statistics = [CataloguePower.Key, Multipoles.Key],
            CataloguePower = new() { Mesh = 64 },
            Bins = new() { Edges = Edges },
        }.Run();

        double noise = Math.Pow(2 * Math.PI, 3) / objects.Length;
        Func<double, double>[] weights =
            [_ => 1, mu => 2.5 * ((3 * mu * mu) - 1), mu => 9 * ((35 * Math.Pow(mu, 4)) - (30 * mu * mu) + 3) / 8];
        double[] sums =
            [.. weights.SelectMany(weight => ModesIn(Edges).Select(bin => bin.Average(k => weight(k.Z / Length(k)) * Power(k))))];
        Assert.Equal(sums.Length, outcome.Values[Multipoles.Key].Length);
        foreach (string name in outcome.Values.Keys)
            Assert.All(sums.Zip(outcome.Values[name].ToArray()), pair => Assert.Equal(pair.First, pair.Second, 1e-4 * noise));

        double Power((int X, int Y, int Z) k)
        {
            Complex sum = 0;
            foreach (double[] r in objects)
                sum += Complex.FromPolarCoordinates(1, (k.X * r[0]) + (k.Y * r[1]) + (k.Z * r[2]));
            return noise * ((sum.Magnitude * sum.Magnitude / objects.Length) - 1);
        }
    }

    [Fact]
    public void Predictions_are_averaged_over_the_same_modes()
    {
        StatisticLayout layout = Assert.Single(new CampaignSettings
        {
            Grid = new() { Size = Size, Box = 2 * Math.PI },
            Spectrum = new() { PowerLaw = new() { Amplitude = 0.1, Index = -1 } },
            Distribution = new() { Kind = DistributionKind.Gaussian },
            Bins = new() { Edges = Edges },
        }.Layouts());
        Expect.Close([.. ModesIn(Edges).Select(bin => bin.Average(k => 0.1 / Length(k)))], layout.Prediction("expected"), 1e-6);
        double[] variances = [.. ModesIn(Edges).Select(bin => 2 * bin.Average(k => Math.Pow(0.1 / Length(k), 2)) / bin.Length)];
        Expect.Close(variances, layout.Prediction("variance_gaussian"), 1e-6);
    }

    [Fact]
    public async Task Bins_change_neither_the_shells_that_they_share_nor_the_other_statistics()
    {
        CampaignSettings usual = Samples.Fields(realisations: 2).WithObjects() with
        {
            Velocities = new(),
            Statistics = [FieldPower.Key, CataloguePower.Key, Multipoles.Key, CorrelationFunction.Key, Bispectrum.Key],
        };
        CampaignOutcome all = await usual.RunAsync(), few = await (usual with { Bins = new() { KMax = 0.06 } }).RunAsync();
        foreach (string name in (string[])[CorrelationFunction.Key, Bispectrum.Key])
            Assert.Equal(all.Estimates[name].Mean, few.Estimates[name].Mean);
        foreach (string name in (string[])[FieldPower.Key, CataloguePower.Key])
        {
            Assert.Equal(all.Estimates[name].Mean.Take(3), few.Estimates[name].Mean);
            Assert.Equal(all.Expected[name].Take(3), few.Expected[name]);
        }

        Assert.Equal(all.Estimates[Multipoles.Key].Mean.Chunk(7).SelectMany(ell => ell[..3]), few.Estimates[Multipoles.Key].Mean);
    }

    [Theory]
    [InlineData("k_max = 0.2", "Nyquist")]
    [InlineData("edges = [0.1, 0.2]", "Nyquist")]
    [InlineData("k_min = 0.1\nk_max = 0.05", "above k_min")]
    [InlineData("edges = [0, 0.1]\nwidth = 0.01", "takes the place")]
    [InlineData("edges = [0.1, 0.1]", "must rise")]
    [InlineData("edges = []", "from 2")]
    [InlineData("edges = [0, 0.01]", "No mode")]
    [InlineData("width = 1", "No bin")]
    [InlineData("width = 1e-30", "the most is")]
    public void Bad_bins_are_refused_with_the_cause(string keys, string words) =>
        Expect.Refusal(() => _ = new Blueprint(CampaignFile.Load(files.WriteCampaign($"[bins]\n{keys}"), []).Settings), words);

    private static double Length((int X, int Y, int Z) k) => Math.Sqrt((k.X * k.X) + (k.Y * k.Y) + (k.Z * k.Z));

    /// <summary>The modes of each bin that has any.</summary>
    private static IEnumerable<(int X, int Y, int Z)[]> ModesIn(double[] edges) => edges.Zip(edges.Skip(1))
        .Select(bin => Samples.Cube(Size).Select(i => (i.X - (Size / 2), i.Y - (Size / 2), i.Z - (Size / 2)))
            .Where(k => Length(k) > 0 && Length(k) >= bin.First && Length(k) < bin.Second).ToArray())
        .Where(modes => modes.Length > 0);
}
