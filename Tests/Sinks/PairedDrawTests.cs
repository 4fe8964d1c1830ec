using CovFlow.Sinks;
using CsCheck;
using MathNet.Numerics.Statistics;

namespace CovFlow.Tests.Sinks;

public sealed class PairedDrawTests
{
    /// <summary>Realisations with gaps, so that whole pairs and lone members mix. The offset tests the sums for lost digits.</summary>
    private static readonly Gen<Sample[]> SamplesWithGaps = Gen.Select(Gen.Int[0, 3], Gen.Double[-5, 5].Array[3]).Array[24, 90].Select(
        drawn => drawn.Index().Where(each => each.Index < 7 || each.Item.Item1 > 0)
            .Select(each => new Sample(each.Index, [.. each.Item.Item2.Select(value => value + 1e4)])).ToArray());

    [Fact]
    public void The_jackknife_errors_are_those_of_deleting_each_draw_in_turn() => SamplesWithGaps.ForAll(
        samples =>
        {
            StatisticEstimate estimate = EstimateOf(samples, isPaired: true);
            var jackknife = new Jackknife(estimate, samples);
            long[] draws = [.. samples.Select(sample => sample.Index / 2).Distinct()];
            Assert.Equal(draws.Length, estimate.IndependentDraws);
            foreach (var (i, j) in ((int, int)[])[(0, 0), (2, 0), (2, 1), (2, 2)])
            {
                double whole = Covariance(samples, i, j);
                double changes = draws.Sum(
                    draw => Math.Pow(Covariance([.. samples.Where(each => each.Index / 2 != draw)], i, j) - whole, 2));
                Assert.Equal(Math.Sqrt((draws.Length - 1.0) / draws.Length * changes), jackknife.ErrorOf(i, j), 1e-6);
                Assert.Equal(jackknife.ErrorOf(i, i), estimate.VarianceError[i], 1e-6);
            }
        },
        50);

    [Fact]
    public void The_error_of_the_mean_is_from_the_sums_of_the_draws() => SamplesWithGaps.ForAll(
        samples =>
        {
            double mean = samples.Average(sample => sample.Values[1]);
            double[] sums = [.. samples.GroupBy(sample => sample.Index / 2).Select(draw => draw.Sum(sample => sample.Values[1] - mean))];
            Assert.Equal(Math.Sqrt(sums.Length * sums.Variance()) / samples.Length, EstimateOf(samples, isPaired: true).Error[1], 1e-8);
        },
        50);

    [Fact]
    public void Twins_tell_no_more_than_one_of_each_would()
    {
        var random = new Random(1);
        Sample[] lone = [.. Enumerable.Range(0, 30).Select(index => new Sample(index, [random.NextDouble(), random.NextDouble()]))];
        Sample[] twins = [.. Enumerable.Range(0, 60).Select(index => new Sample(index, lone[index / 2].Values))];
        StatisticEstimate once = EstimateOf(lone, isPaired: false), twice = EstimateOf(twins, isPaired: true);
        Assert.Equal((60, 30), (twice.Count, twice.IndependentDraws));
        Expect.Close(once.Error, twice.Error, 1e-12);
        Assert.Equal(26.0 / 29, twice.HartlapFactor);
        Assert.Equal(once.DodelsonSchneiderFactor(1), twice.DodelsonSchneiderFactor(1));
        Assert.Equal(once.PercivalFactor(1), twice.PercivalFactor(1));
        Expect.Close(Math.Sqrt(2.0 / 29) * twice.Variance[0], twice.CovarianceError()[0, 0], 1e-12);
        Assert.False(EstimateOf(twins[..8], isPaired: true).TryGetPrecision(out _, out string? reason));
        Assert.Contains("at least 5 pairs", reason);
    }

    private static double Covariance(Sample[] samples, int i, int j) =>
        samples.Select(sample => sample.Values[i]).Covariance(samples.Select(sample => sample.Values[j]));

    private static StatisticEstimate EstimateOf(Sample[] samples, bool isPaired)
    {
        var accumulator = new CovarianceAccumulator(samples[0].Values.Length, isPaired);
        foreach (var (index, values) in samples)
            accumulator.Add(index, values);
        return accumulator.Finish("x");
    }
}
