using System.Numerics;

namespace CovFlow.Tests.Stages;

public class BispectrumTests
{
    [Theory]
    [MemberData(nameof(Samples.Widths), MemberType = typeof(Samples))]
    public void A_fields_bispectrum_equals_a_sum_over_triangles(int bits)
    {
        var shells = new Shells(new Box(10, 30));
        using var triangles = new Triangles(30, bands: 2, width: 2);
        IStep[] steps = [new FieldModes(shells), new Bispectrum(ModesOf.Field(shells.Box), triangles)];
        using var bench = new Bench(shells.Box, bits, 2, steps);
        var random = new Random(1);
        Realisation realisation = bench.Start((_, _, _) => Math.Pow(random.NextDouble(), 8));
        new Stage("", steps).Run(realisation);

        var modes = Modes(
            triangles,
            k => Samples.Cube(10)
                .Aggregate(Complex.Zero, (sum, c) => sum + (realisation.Field[c.X, c.Y, c.Z] * Wave(k, [c.X, c.Y, c.Z], 10))) / 1000);
        var (counts, means) = SumOverTriangles(triangles, modes, (a, b, c) => Math.Pow(30, 6) * (a * b * c).Real);
        Assert.Equal(counts, triangles.Counts(bench.Team));
        Expect.Close(means, realisation.ToResult().Values[Bispectrum.Key].ToArray(), 1e-5);
    }

    [Fact]
    public void A_catalogues_bispectrum_equals_a_sum_over_triples_of_distinct_objects()
    {
        var scheme = new MeshScheme(new Shells(new Box(48, 30)), Order: 4, Interlaced: true);
        using var triangles = new Triangles(30, bands: 3, width: 1);
        IStep[] steps =
        [
            Bench.Sampling(new Box(8, 30), 300 / 27000.0, 2),
            new ObjectModes(Tracer.Only, scheme),
            new Bispectrum(new(Tracer.Only, Space.Real, scheme.Box), triangles),
        ];
        using var bench = new Bench(new Box(8, 30), 256, 2, steps);
        var random = new Random(1);
        Realisation realisation = bench.Start((_, _, _) => (40 * Math.Pow(random.NextDouble(), 40)) - 1);
        new Stage("", steps).Run(realisation);

        // Σ over i ≠ j ≠ l is the whole triple sum, less the three kinds with a pair alike, plus twice that with all alike.
        List<float[]> objects = Bench.Positions(realisation);
        double n = objects.Count;
        var modes = Modes(triangles, k => objects.Aggregate(Complex.Zero, (sum, position) => sum + Wave(k, position, 30)));
        var (_, means) = SumOverTriangles(triangles, modes, (a, b, c) =>
            Math.Pow(30, 6) * ((a * b * c).Real - ((Complex[])[a, b, c]).Sum(mode => Math.Pow(mode.Magnitude, 2)) + (2 * n)) / (n * n * n));
        Expect.Close(means, realisation.ToResult().Values[Bispectrum.Key].ToArray(), 1e-4);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task The_lognormal_bispectrum_is_as_expected_and_one_loop_improves_on_the_tree(bool objects)
    {
        CampaignSettings settings =
            Samples.Fields(16, 300, 4000) with { Statistics = [Bispectrum.Key], Bispectrum = new() { Shells = 3, Width = 2 } };
        settings = objects ? settings.WithObjects(3e-4) : settings;
        CampaignOutcome outcome = await settings.RunAsync();
        Expect.MeanAsExpected(outcome, Bispectrum.Key);
        StatisticLayout layout = settings.Layouts()[0];
        foreach (var (exact, tree, loop) in layout.Prediction("expected").Zip(layout.Prediction("tree"), layout.Prediction("one_loop")))
            Assert.InRange(Math.Abs(loop - exact), 0, Math.Abs(tree - exact) / 2);
    }

    [Fact]
    public async Task One_loop_theory_predicts_a_weakly_skewed_fields_bispectrum()
    {
        CampaignSettings settings = Samples.Fields(16, 300, 6000) with
        {
            Statistics = [Bispectrum.Key],
            Distribution = new() { Kind = DistributionKind.ChiSquared, Degrees = 20 },
            Bispectrum = new() { Shells = 3, Width = 2 },
        };
        var estimate = (await settings.RunAsync()).Estimates[Bispectrum.Key];
        Expect.WithinErrors(settings.Layouts()[0].Prediction("one_loop"), estimate);
        Assert.True(estimate.Mean[^1] > 100 * estimate.Error[^1]);
    }

    private static Complex Wave((int X, int Y, int Z) k, float[] position, double period) =>
        Complex.FromPolarCoordinates(
            1, -2 * Math.PI * ((k.X * (double)position[0]) + (k.Y * (double)position[1]) + (k.Z * (double)position[2])) / period);

    private static Dictionary<(int X, int Y, int Z), Complex> Modes(Triangles triangles, Func<(int X, int Y, int Z), Complex> mode) =>
        Samples.Cube((2 * triangles.Largest.X) + 1)
            .Select(m => (X: m.X - triangles.Largest.X, Y: m.Y - triangles.Largest.X, Z: m.Z - triangles.Largest.X))
            .Where(k => triangles.BandOf(k.X, k.Y, k.Z) >= 0).ToDictionary(k => k, mode);

    private static (double[] Counts, double[] Means) SumOverTriangles(
        Triangles triangles, Dictionary<(int X, int Y, int Z), Complex> modes, Func<Complex, Complex, Complex, double> term)
    {
        var byBin = (from a in modes.Keys
                     from b in modes.Keys
                     let c = (X: -a.X - b.X, Y: -a.Y - b.Y, Z: -a.Z - b.Z)
                     where modes.ContainsKey(c)
                     select (Bin: (Shell(a), Shell(b), Shell(c)), Value: term(modes[a], modes[b], modes[c])))
                         .ToLookup(each => each.Bin, each => each.Value);
        return ([.. triangles.Bins.Select(bin => (double)byBin[bin].Count())], [.. triangles.Bins.Select(bin => byBin[bin].Average())]);

        int Shell((int X, int Y, int Z) k) => triangles.BandOf(k.X, k.Y, k.Z);
    }
}
