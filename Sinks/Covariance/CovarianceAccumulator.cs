using System.Numerics.Tensors;
using CovFlow.Numerics;
using CovFlow.Stages.Statistics;

namespace CovFlow.Sinks;

/// <summary>Running mean and covariance by Welford's recurrence: with d = x − mean, mean += d/n and M += d dᵀ (n − 1)/n.</summary>
/// <remarks>The bytes depend only on the samples and their order. Not safe to use from several threads at once.</remarks>
internal sealed class CovarianceAccumulator
{
    private readonly BinMoments moments;
    private readonly (Triangle Sums, OuterProducts Products)? comoments;

    /// <param name="withMatrix">Without it a sample costs O(bins), and the estimates have no matrices.</param>
    public CovarianceAccumulator(int bins, bool isPaired = false, Team? team = null, bool withMatrix = true)
    {
        moments = new BinMoments(bins, isPaired);
        if (withMatrix)
        {
            var sums = new Triangle(bins);
            comoments = (sums, new OuterProducts(sums, team));
        }
    }

    public long Count => moments.Count;

    public int Bins => moments.Bins;

    /// <summary>Adds the next of the realisations 0, 1, 2, …</summary>
    public void Add(ReadOnlySpan<double> sample) => Add(Count, sample);

    /// <summary>Samples must come by rising index.</summary>
    public void Add(long index, ReadOnlySpan<double> sample)
    {
        moments.Add(index, sample);
        comoments?.Products.Add(moments.Weight, moments.Deviation);
    }

    /// <summary>The estimate so far. It copies the triangle, 4 bins² bytes, and does not change later results.</summary>
    public StatisticEstimate Snapshot(string name, StatisticLayout? layout = null) =>
        Estimate(name, layout, comoments is null ? null : new Triangle(Bins));

    /// <summary>The last estimate, which takes over the accumulator's memory. The accumulator must not be used again.</summary>
    public StatisticEstimate Finish(string name, StatisticLayout? layout = null) => Estimate(name, layout, comoments?.Sums);

    private StatisticEstimate Estimate(string name, StatisticLayout? layout, Triangle? covariance)
    {
        if (comoments is var (sums, products) && covariance is not null)
        {
            products.Flush();
            if (Count < 2)
                covariance.Elements.Fill(double.NaN);
            else
                TensorPrimitives.Divide(sums.Elements, Count - 1.0, covariance.Elements);
        }

        return moments.Snapshot(name, layout, covariance);
    }
}
