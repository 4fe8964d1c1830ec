using System.Numerics.Tensors;
using CovFlow.Stages.Statistics;

namespace CovFlow.Sinks;

/// <summary>Running mean and covariance by Welford's recurrence: with d = x − mean, mean += d/n and M += d dᵀ (n − 1)/n.</summary>
/// <remarks>The bytes depend only on the samples and their order. Not safe to use from several threads at once.</remarks>
internal sealed class CovarianceAccumulator
{
    private readonly double[] mean;
    private readonly double[][] comoments;
    private readonly VarianceErrors errors;

    // Updates of M wait here, so that a large M passes through the cache once a batch. Each element still gets them in order.
    private readonly double[][] pendingDeviations;
    private int pending;

    public CovarianceAccumulator(int bins)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(bins);
        mean = new double[bins];
        comoments = Triangle.Lower(bins);
        errors = new VarianceErrors(bins);
        pendingDeviations = [.. Enumerable.Range(0, Triangle.BlockRows).Select(_ => new double[bins])];
    }

    public long Count { get; private set; }

    public int Bins => mean.Length;

    /// <summary>The largest jackknife error of a variance, as a fraction of it.</summary>
    public double WorstVarianceError => errors.Worst;

    public void Add(ReadOnlySpan<double> sample)
    {
        if (sample.Length != mean.Length)
            throw new ArgumentException($"The sample has {sample.Length} bins; the accumulator has {mean.Length}.", nameof(sample));
        if (!TensorPrimitives.IsFiniteAll(sample))
            throw new ArgumentException("The sample holds a value that is not finite.", nameof(sample));

        Count++;
        double[] deviation = pendingDeviations[pending++];
        TensorPrimitives.Subtract(sample, mean, deviation);
        Triangle.AddScaled(mean, 1.0 / Count, deviation);
        errors.Add(deviation);
        if (pending == pendingDeviations.Length)
            ApplyPending();
    }

    /// <summary>The estimate so far. It copies the triangle, 4 bins² bytes, and does not change later results.</summary>
    public StatisticEstimate Snapshot(string name, StatisticLayout? layout = null)
    {
        ApplyPending();
        double[][] covariance = Triangle.Lower(mean.Length);
        for (int i = 0; i < mean.Length; i++)
        {
            if (Count < 2)
                Array.Fill(covariance[i], double.NaN);
            else
                TensorPrimitives.Divide(comoments[i], Count - 1.0, covariance[i]);
        }
        return new StatisticEstimate(name, Count, Array.ConvertAll(mean, value => Count == 0 ? double.NaN : value), covariance)
        {
            Layout = layout,
            VarianceError = Array.AsReadOnly(errors.Errors()),
            Convergence = Array.AsReadOnly(errors.History()),
        };
    }

    private void ApplyPending()
    {
        Span<double> weights = stackalloc double[pending];
        for (int sample = 0; sample < pending; sample++)
        {
            double n = Count - pending + sample + 1;
            weights[sample] = (n - 1) / n;
        }

        for (int i = 0; i < comoments.Length; i++)
        {
            for (int sample = 0; sample < pending; sample++)
                Triangle.AddScaled(comoments[i], weights[sample] * pendingDeviations[sample][i], pendingDeviations[sample]);
        }
        pending = 0;
    }
}
