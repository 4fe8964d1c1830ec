using CovFlow.Sinks;

namespace CovFlow.Tests.Models;

public sealed class CovarianceTheoryTests
{
    [Fact]
    public void The_tree_level_trispectrum_equals_a_sum_over_pairs_of_modes()
    {
        using var team = new Team(2);
        var box = new Box(10, 100);
        using var model = new FieldModel(box, new ScaledDistribution(Shapes.GeneralisedGamma(2, 1)),
            new IsotropicSpectrum(box, new PowerLaw(50, -1)).OnGrid(0, team), team);
        double[] tree = CovarianceTheory.TreeTrispectrum(model, new Shells(box), team);
        double c1 = model.Map.Hermite(1), c2 = model.Map.Hermite(2), c3 = model.Map.Hermite(3);
        var bins = new RadialBins(8);
        var shells = Samples.Cube(10).Select(m => (int[])[m.X - 5, m.Y - 5, m.Z - 5]).ToLookup(m => bins.IndexOf(m[0], m[1], m[2]));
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
}
