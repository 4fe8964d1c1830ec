using CovFlow.Sinks;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace CovFlow.Tests.Sinks;

public sealed class CovarianceTests
{
    private readonly Normal normal = new(new Random(1));

    [Theory]
    [InlineData(1, 2)]
    [InlineData(7, 16)]
    [InlineData(37, 101)]
    public void Estimates_agree_with_two_pass_formulas_despite_a_large_mean(int bins, int count)
    {
        double[][] samples = Draw(count, bins, mean: 1e6);
        var estimate = Estimate(samples);
        double[] mean = [.. Enumerable.Range(0, bins).Select(i => samples.Average(sample => sample[i]))];
        double TwoPass(int i, int j) => samples.Sum(sample => (sample[i] - mean[i]) * (sample[j] - mean[j])) / (count - 1);

        var (covariance, correlation, error) = (estimate.Covariance(), estimate.Correlation(), estimate.CovarianceError());
        for (int i = 0; i < bins; i++)
        {
            Assert.Equal(mean[i], estimate.Mean[i], 1e-8);
            Assert.Equal(TwoPass(i, i), estimate.Variance[i], 1e-8);
            Assert.Equal(Math.Sqrt(TwoPass(i, i) / count), estimate.Error[i], 1e-8);
            for (int j = 0; j < bins; j++)
            {
                Assert.Equal(TwoPass(i, j), covariance[i, j], 1e-8);
                Assert.Equal(TwoPass(i, j) / Math.Sqrt(TwoPass(i, i) * TwoPass(j, j)), correlation[i, j], 1e-8);
                Assert.Equal(Math.Sqrt((Math.Pow(TwoPass(i, j), 2) + TwoPass(i, i) * TwoPass(j, j)) / (count - 1)), error[i, j], 1e-8);
            }
        }
    }

    [Fact]
    public void Snapshots_neither_change_nor_are_changed_by_what_follows()
    {
        double[][] samples = Draw(50, 21);
        var accumulator = new CovarianceAccumulator(21);
        var snapshots = new List<StatisticEstimate>();
        foreach (double[] sample in samples)
        {
            accumulator.Add(sample);
            snapshots.Add(accumulator.Snapshot("x"));
        }
        Assert.Equal(Estimate(samples).Covariance(), snapshots[^1].Covariance());
        Assert.Equal(Estimate(samples[..5]).Covariance(), snapshots[4].Covariance());
        Assert.Equal(Estimate(samples[..5]).Mean, snapshots[4].Mean);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(16)]
    [InlineData(53)]
    public void The_precision_is_the_scaled_inverse(int bins)
    {
        var estimate = Estimate(Draw(100, bins));
        Assert.True(estimate.TryGetPrecision(out double[,]? precision, out _));
        var expected = Matrix<double>.Build.DenseOfArray(estimate.Covariance()).Inverse() * (100 - bins - 2) / 99;
        Assert.InRange((Matrix<double>.Build.DenseOfArray(precision) - expected).FrobeniusNorm(), 0, 1e-11 * expected.FrobeniusNorm());
    }

    [Fact]
    public void The_precision_of_Gaussian_draws_is_unbiased()
    {
        // The error of the mean is 0.7%; being off by one in the Hartlap factor would be 11%.
        var trials = new RunningStatistics();
        for (int trial = 0; trial < 4000; trial++)
        {
            Assert.True(Estimate(Draw(14, 3, shared: 0)).TryGetPrecision(out double[,]? precision, out _));
            trials.Push((precision[0, 0] + precision[1, 1] + precision[2, 2]) / 3);
        }
        Assert.Equal(1, trials.Mean, 4 * trials.StandardDeviation / Math.Sqrt(trials.Count));
    }

    [Fact]
    public void The_precision_needs_three_more_realisations_than_bins()
    {
        Assert.Contains("at least 8 realisations", Refusal(Draw(7, 5)));
        Assert.True(Estimate(Draw(8, 5)).TryGetPrecision(out _, out _));
    }

    [Fact]
    public void A_constant_bin_has_no_correlation_and_is_named()
    {
        double[][] samples = [.. Draw(30, 2).Select(sample => new[] { sample[0], 0.1, sample[1] })];
        double[,] correlation = Estimate(samples).Correlation();
        Assert.Equal([double.NaN, double.NaN, 1], [correlation[0, 1], correlation[1, 1], correlation[2, 2]]);
        Assert.Equal("bin 1 (counting from 0) is constant", Refusal(samples));
    }

    [Fact]
    public void A_dependent_bin_is_named()
    {
        double[][] samples = [.. Draw(30, 3).Select(x => new[] { x[0], x[1], x[0] - 3 * x[1], x[2] })];
        Assert.StartsWith("bin 2 (counting from 0) is linearly dependent", Refusal(samples));
    }

    [Fact]
    public void Bins_with_a_fixed_sum_are_dependent_even_if_the_last_is_tiny()
    {
        for (int trial = 0; trial < 20; trial++)
        {
            double[][] samples = [.. Draw(30, 2).Select(x => new[] { x[0], 1 - x[0] - 1e-4 * x[1], 1e-4 * x[1] })];
            Assert.Contains("linearly dependent", Refusal(samples));
        }
    }

    [Fact]
    public void What_too_few_samples_cannot_give_is_NaN()
    {
        var accumulator = new CovarianceAccumulator(1);
        var none = accumulator.Snapshot("x");
        accumulator.Add([3.0]);
        var one = accumulator.Snapshot("x");
        Assert.Equal([double.NaN, 3], [none.Mean[0], one.Mean[0]]);
        Assert.All([none, one], estimate => Assert.All(
            [estimate.Error[0], estimate.Covariance()[0, 0], estimate.Correlation()[0, 0], estimate.CovarianceError()[0, 0]],
            value => Assert.Equal(double.NaN, value)));
    }

    [Fact]
    public void Bad_samples_are_refused()
    {
        var accumulator = new CovarianceAccumulator(2);
        Assert.Throws<ArgumentException>(() => accumulator.Add([1.0]));
        Assert.Throws<ArgumentException>(() => accumulator.Add([1.0, double.NaN]));
        Assert.Equal(0, accumulator.Count);
    }

    private static StatisticEstimate Estimate(double[][] samples)
    {
        var accumulator = new CovarianceAccumulator(samples[0].Length);
        foreach (double[] sample in samples)
            accumulator.Add(sample);
        return accumulator.Snapshot("x");
    }

    private static string Refusal(double[][] samples)
    {
        Assert.False(Estimate(samples).TryGetPrecision(out _, out string? reason));
        return reason;
    }

    /// <summary>Unit normals, plus one of deviation <paramref name="shared"/> that all bins have in common.</summary>
    private double[][] Draw(int count, int bins, double mean = 0, double shared = 1) =>
        [.. Enumerable.Range(0, count).Select(_ => mean + shared * normal.Sample())
            .Select(common => normal.Samples().Take(bins).Select(own => common + own).ToArray())];
}
