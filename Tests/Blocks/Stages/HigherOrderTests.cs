using System.Numerics;
using CovFlow.Sinks;
using MathNet.Numerics.LinearAlgebra;

namespace CovFlow.Tests.Stages;

public class HigherOrderTests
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

    [Fact]
    public void The_tree_level_trispectrum_equals_a_sum_over_pairs_of_modes()
    {
        using var team = new Team(2);
        var box = new Box(10, 100);
        using var model = new FieldModel(box, new ScaledDistribution(Shapes.GeneralisedGamma(2, 1)),
            new IsotropicSpectrum(box, new PowerLaw(50, -1)).OnGrid(0, team), team);
        double[] tree = CovarianceTheory.TreeTrispectrum(model, new Shells(box), team);
        double c1 = model.Map.Hermite(1), c2 = model.Map.Hermite(2), c3 = model.Map.Hermite(3);
        var shells = Samples.Cube(10).Select(m => (int[])[m.X - 5, m.Y - 5, m.Z - 5]).ToLookup(m => new RadialBins(8).IndexOf(m[0], m[1], m[2]));
        foreach (var (i, j) in ((int, int)[])[(1, 1), (1, 4), (3, 2), (4, 4)])
            Expect.Close(shells[i].Average(a => shells[j].Average(b => Trispectrum([a, Times(a, -1), b, Times(b, -1)]))) / box.Volume,
                tree[(4 * (i - 1)) + j - 1], 1e-9);

        // Eq. C.16 as it stands: twelve chains, each met twice among the orderings, and four stars, each met six times.
        double Trispectrum(int[][] k) => Samples.Cube(4).Where(o => o.X != o.Y && o.Y != o.Z && o.X != o.Z).Sum(o =>
            (2 * c1 * c1 * c2 * c2 * P(k[o.X]) * P(k[o.Y]) * P([.. k[o.X].Zip(k[o.Z], (a, b) => a + b)]))
                + (c3 * c1 * c1 * c1 * P(k[o.X]) * P(k[o.Y]) * P(k[o.Z])));

        double P(int[] m) =>
            model.GaussianPower[model.GaussianPower.X.Fold(m[0]), model.GaussianPower.X.Fold(m[1]), model.GaussianPower.X.Fold(m[2])]
                / model.Map.GaussianVariance;

        static int[] Times(int[] m, int factor) => [.. m.Select(component => factor * component)];
    }

    [Fact]
    public async Task The_tree_level_covariance_is_that_of_a_weakly_non_Gaussian_campaign_and_the_Gaussian_one_is_not()
    {
        CampaignSettings settings = Samples.Fields(12, 800, 100_000) with { Spectrum = new() { File = Samples.Table() } };
        var estimate = (await settings.RunAsync()).Estimates[FieldPower.Key];
        double[] tree = settings.Layouts()[0].Arrays.Single(array => array.Name == "covariance_tree").Values;
        double[,] covariance = estimate.Covariance(), error = estimate.CovarianceError();
        foreach (var (i, j) in Samples.Cube(5).Where(index => index.Z == 0).Select(index => (index.X, index.Y)))
            Expect.WithinErrors(tree[(5 * i) + j], covariance[i, j], error[i, j], $"Element {i}, {j}:");
        Assert.True(covariance[4, 3] > Expect.Sigmas * error[4, 3]);
    }

    [Fact]
    public void The_Edgeworth_terms_equal_dense_matrix_algebra()
    {
        using var team = new Team(2);
        using Grid<double> field = new(8), work = new(8);
        var random = new Random(1);
        var eigenvalues = new Octant(8);
        foreach (var (x, y, z) in Samples.Cube(5))
            eigenvalues[x, y, z] = 0.1 + (3 * random.NextDouble() / (1 + x + y + (2 * z)));
        (int X, int Y, int Z)[] cells = [.. Samples.Cube(8)];
        double[] byLag =
        [
            .. cells.Select(
                r => cells.Average(
                    k => eigenvalues[Fold(k.X), Fold(k.Y), Fold(k.Z)] * Math.Cos(Math.PI * ((k.X * r.X) + (k.Y * r.Y) + (k.Z * r.Z)) / 4))),
        ];
        Matrix<double> s = CreateMatrix.Dense(
            512,
            512,
            (i, j) => byLag[(64 * Fold(cells[i].X - cells[j].X)) + (8 * Fold(cells[i].Y - cells[j].Y)) + Fold(cells[i].Z - cells[j].Z)]),
            inverse = s.Inverse();
        var phi = CreateVector.Dense(512, i => field[cells[i].X, cells[i].Y, cells[i].Z] = random.NextDouble() - 0.4);

        using var terms = new EdgeworthTerms(eigenvalues, team);
        var measured = terms.Measure(field, work, team);
        var eta = inverse * phi;

        // Kitaura (2012), Eqs. 60, 62 and 65, with the products by element that EdgeworthTerms describes.
        var (d, q, u) = (s.Diagonal(), phi.PointwisePower(2), phi.PointwiseMultiply(eta));
        double skew = ((q - d) * eta / 2) - phi.Sum(), all = s.RowSums().Sum(),
            loop = s.PointwisePower(2).PointwiseMultiply(inverse).RowSums().Sum();
        double cross = phi * s.PointwiseMultiply(inverse) * phi, etaSquared = eta * s.PointwisePower(2) * eta, usu = u * s * u;
        double star = (q * u / 6) - ((q.Sum() + (d * u) - d.Sum()) / 2);
        double chain = ((usu - etaSquared + all + d.Sum() - cross + loop) / 2) - ((d + s.RowSums()) * u);
        double squared = (((skew * skew) - (q * u) - usu - all + cross) / 2) - ((q - d) * inverse * (q - d) / 8) + q.Sum()
            + (((1.5 * d) + s.RowSums()) * u) + ((etaSquared - loop) / 4) - d.Sum();
        Expect.Close([s.Cholesky().DeterminantLn, phi * eta, skew, star, chain, squared],
            [terms.LogDeterminant, measured.ChiSquared, measured.Skew, measured.Star, measured.Chain, measured.SkewSquared], 1e-9);

        static int Fold(int index) => Math.Min(Math.Abs(index), 8 - Math.Abs(index));
    }

    /// <summary>Hermite polynomials have zero mean under their own Gaussian, which tests the terms without their formulas.</summary>
    [Fact]
    public void The_Edgeworth_terms_average_to_zero_over_Gaussian_fields()
    {
        using var team = new Team(1);
        using Grid<double> field = new(8), work = new(8);
        var eigenvalues = new Octant(8);
        foreach (var (x, y, z) in Samples.Cube(5))
            eigenvalues[x, y, z] = 0.05 + (4.0 / (1 + (x * x) + (y * y) + (z * z)));
        using var terms = new EdgeworthTerms(eigenvalues, team);
        var normal = new MathNet.Numerics.Distributions.Normal(new Random(1));
        var samples = Enumerable.Range(0, 4000).Select(_ =>
        {
            foreach (var (x, y, z) in Samples.Cube(8))
                field[x, y, z] = normal.Sample();
            GridFft<double>.Forward(field, field, team);
            foreach (var (x, y, z) in Samples.Cube(8).Where(m => m.Y <= 4))
            {
                foreach (int part in (int[])[y, field.Half + y])
                    field[x, z, part] *= Math.Sqrt(eigenvalues[eigenvalues.X.Fold(x), y, eigenvalues.X.Fold(z)]) / 512;
            }

            GridFft<double>.Inverse(field, team);
            return terms.Measure(field, work, team);
        }).ToList();
        Expect.Mean(512, samples.ConvertAll(sample => sample.ChiSquared));
        Expect.Mean(0, samples.ConvertAll(sample => sample.Skew));
        Expect.Mean(0, samples.ConvertAll(sample => sample.Star));
        Expect.Mean(0, samples.ConvertAll(sample => sample.Chain));
        Expect.Mean(0, samples.ConvertAll(sample => sample.SkewSquared));
    }

    [Theory]
    [InlineData(DistributionKind.Lognormal, 100)]
    [InlineData(DistributionKind.Laplace, 400)]
    public async Task The_histogram_and_the_log_probability_are_as_expected(DistributionKind kind, double box)
    {
        bool isLognormal = kind == DistributionKind.Lognormal;
        CampaignSettings settings = Samples.Fields(16, box, 1000) with
        {
            Statistics = isLognormal ? [Histogram.Key, Edgeworth.Key] : [Histogram.Key],
            Spectrum = new() { File = Samples.Table() },
            Distribution = new() { Kind = kind },
        };
        CampaignOutcome outcome = await settings.RunAsync();
        Expect.MeanAsExpected(outcome, Histogram.Key);
        if (isLognormal)
            Expect.MeanAsExpected(outcome, Edgeworth.Key, ..2);
    }

    [Fact]
    public void Both_estimates_of_alpha_find_a_multiplicative_bias()
    {
        // P = b² P_Gaussian with Var(b²) = α follows the model exactly, but for α times the Gaussian part.
        const double Alpha = 0.01;
        var normal = new MathNet.Numerics.Distributions.Normal(new Random(1));
        CovarianceAccumulator power = new(6), moments = new(4);
        for (int i = 0; i < 20_000; i++)
        {
            double bias = 1 + (Math.Sqrt(Alpha) * normal.Sample());
            power.Add([.. Enumerable.Range(1, 6).Select(bin => (100 * bias / bin) + (5 * normal.Sample() / bin))]);
            moments.Add([0, 3 * bias, 0, 0]);
        }

        StatisticLayout layout = new(FieldPower.Key, [Column.Unknown("k", 6)],
            [new("variance_gaussian", [.. Enumerable.Range(1, 6).Select(bin => 25.0 / (bin * bin))])]);
        var model = AlphaModel.Of([layout], [power.Snapshot(FieldPower.Key), moments.Snapshot(OnePoint.Key)])!;
        Expect.WithinErrors(Alpha, model.Fit, Alpha * Math.Sqrt(2 / 20_000.0));
        Expect.WithinErrors(Alpha, model.CellVariance!.Value, Alpha * Math.Sqrt(2 / 20_000.0));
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
