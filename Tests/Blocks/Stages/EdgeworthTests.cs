using MathNet.Numerics.LinearAlgebra;

namespace CovFlow.Tests.Stages;

public sealed class EdgeworthTests
{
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
        double AtLag((int X, int Y, int Z) r) => cells.Average(k =>
            eigenvalues[Fold(k.X), Fold(k.Y), Fold(k.Z)] * Math.Cos(Math.PI * ((k.X * r.X) + (k.Y * r.Y) + (k.Z * r.Z)) / 4));
        double[] byLag = [.. cells.Select(AtLag)];
        double Covariance(int i, int j) =>
            byLag[(64 * Fold(cells[i].X - cells[j].X)) + (8 * Fold(cells[i].Y - cells[j].Y)) + Fold(cells[i].Z - cells[j].Z)];
        Matrix<double> s = CreateMatrix.Dense<double>(512, 512, Covariance), inverse = s.Inverse();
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
}
