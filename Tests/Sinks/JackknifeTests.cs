using CovFlow.Sinks;
using CsCheck;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace CovFlow.Tests.Sinks;

public sealed class JackknifeTests
{
    [Fact]
    public void The_errors_are_those_of_deleting_each_sample_in_turn() => Gen.Double[-5, 5].Array[3].Array[6, 40].ForAll(
        samples =>
        {
            var (estimate, jackknife) = Study(samples);
            double[,] error = estimate.Symmetric(jackknife.ErrorOf);
            foreach (var (i, j) in ((int, int)[])[(0, 0), (2, 0), (1, 2), (2, 2)])
            {
                double[] without = [.. samples.Select((_, k) => samples.Where((_, other) => other != k))
                    .Select(rest => rest.Select(x => x[i]).Covariance(rest.Select(x => x[j])))];
                double brute = Math.Sqrt((samples.Length - 1) * without.PopulationVariance());
                Assert.Equal(brute, error[i, j], 1e-6);
                Assert.Equal(error[i, i], estimate.VarianceError[i], 1e-6);
            }
        },
        50);

    [Fact]
    public void For_heavy_tails_it_finds_the_true_error_where_Wishart_is_too_small()
    {
        // An exponential variable has variance 1 and fourth central moment 9, so the variance of its variance is 8/n, not 2/n.
        var random = new Random(1);
        var (estimate, _) = Study([.. Enumerable.Range(0, 200_000).Select(_ => new[] { Exponential.Sample(random, 1) })]);
        Expect.Close(Math.Sqrt(8 / 200_000.0), estimate.VarianceError[0], 0.1);
        Expect.Close(Math.Sqrt(2 / 200_000.0), estimate.CovarianceError()[0, 0], 0.05);
    }

    [Fact]
    public void With_fewer_samples_than_bins_the_shrunk_matrix_is_positive_and_nearer_the_truth()
    {
        const int Bins = 40;
        var random = new Random(1);
        double[][] samples = [.. Enumerable.Range(0, 20).Select(_ => Normal.Sample(random, 0, 0.5))
            .Select(common => Normal.Samples(random, common, 1).Take(Bins).ToArray())];
        var (estimate, jackknife) = Study(samples);
        var (shrunk, intensity) = (estimate.Symmetric(jackknife.ShrunkOf), jackknife.Shrinkage);

        double noise = 0, signal = 0;
        double[][] scaled =
        [
            .. Enumerable.Range(0, Bins)
                .Select(i => samples.Select(x => (x[i] - estimate.Mean[i]) / Math.Sqrt(estimate.Variance[i])).ToArray()),
        ];
        foreach (double[] w in scaled.SelectMany((a, i) => scaled[..i].Select(b => a.Zip(b, (p, q) => p * q).ToArray())))
            (noise, signal) = (noise + (20 / (19.0 * 19) * w.Variance()), signal + Math.Pow(w.Sum() / 19, 2));
        Expect.Close(noise / signal, intensity, 1e-10);

        Matrix<double> truth = Matrix<double>.Build.Dense(Bins, Bins, (i, j) => i == j ? 1.25 : 0.25),
            found = Matrix<double>.Build.DenseOfArray(shrunk);
        Assert.True(found.Evd().EigenValues.Min(value => value.Real) > 0.05);
        Assert.True((found - truth).FrobeniusNorm() < (Matrix<double>.Build.DenseOfArray(estimate.Covariance()) - truth).FrobeniusNorm());
    }

    [Fact]
    public void The_factors_are_what_fitting_with_noisy_covariances_gives()
    {
        // One amplitude is fitted to 10 unit bins, so its ideal variance is 1/10.
        const int Bins = 10, Count = 30;
        var random = new Random(1);
        Vector<double> model = Vector<double>.Build.Dense(Bins, 1);
        List<double> actual = [], claimed = [];
        StatisticEstimate estimate = null!;
        for (int trial = 0; trial < 4000; trial++)
        {
            estimate = Study([.. Enumerable.Range(0, Count).Select(_ => Normal.Samples(random, 0, 1).Take(Bins).ToArray())]).Estimate;
            Assert.True(estimate.TryGetPrecision(out double[,]? precision, out _));
            Vector<double> weights = Matrix<double>.Build.DenseOfArray(precision) * model;
            actual.Add(Bins * (weights * weights) / Math.Pow(weights * model, 2));
            claimed.Add(Bins / (weights * model));
        }

        // Both are first-order formulas; exactly, they are (n − 2)/(n − p − 1) = 1.474 and that times (n − p − 2)/(n − p) = 1.326.
        Expect.Close(actual.Average(), estimate.DodelsonSchneiderFactor(1), 0.05);
        Expect.Close(actual.Average() / claimed.Average(), estimate.PercivalFactor(1), 0.05);
        Expect.Close(1 + (18.0 / (19 * 16) * 9), estimate.DodelsonSchneiderFactor(1), 1e-12);
    }

    private static (StatisticEstimate Estimate, Jackknife Jackknife) Study(double[][] samples)
    {
        var accumulator = new CovarianceAccumulator(samples[0].Length);
        Array.ForEach(samples, sample => accumulator.Add(sample));
        StatisticEstimate estimate = accumulator.Snapshot("x");
        return (estimate, new Jackknife(estimate, samples.Select((values, index) => new Sample(index, values))));
    }
}
