using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using CovFlow.Numerics;
using CovFlow.Stages.Statistics;

namespace CovFlow.Sinks;

/// <summary>Each bin's running mean, variance and their errors: all of an estimate that costs O(bins) a sample.</summary>
/// <remarks>By Welford's recurrence: with d = x − mean, mean += d/n and M += d² (n − 1)/n.</remarks>
internal sealed class BinMoments
{
    private const double HistorySpacing = 1.1;

    private readonly double[] mean, squares, deviation;
    private readonly VarianceErrors? independent;
    private readonly PairedErrors? paired;
    private readonly List<ConvergencePoint> history = [];

    public BinMoments(int bins, bool isPaired)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(bins);
        (mean, squares, deviation) = (new double[bins], new double[bins], new double[bins]);
        if (isPaired)
            paired = new PairedErrors(bins);
        else
            independent = new VarianceErrors(bins);
    }

    public long Count { get; private set; }

    /// <summary>How many of the samples are independent: see <see cref="Pairing"/>.</summary>
    public long Draws => paired?.Draws ?? Count;

    public int Bins => mean.Length;

    /// <summary>The last sample less the mean of those before it.</summary>
    public ReadOnlySpan<double> Deviation => deviation;

    /// <summary>(n − 1)/n, the weight of that deviation's square.</summary>
    public double Weight => (Count - 1.0) / Count;

    /// <summary>The largest jackknife error of a variance, as a fraction of it. NaN while no bin has one.</summary>
    public double WorstVarianceError => RelativeErrors() is [_, ..] errors ? errors.Max() : double.NaN;

    /// <summary>Samples must come by rising index.</summary>
    [MethodImpl(Jit.Kernel)]
    public void Add(long index, ReadOnlySpan<double> sample)
    {
        if (sample.Length != Bins)
            throw new ArgumentException($"The sample has {sample.Length} bins; the accumulator has {Bins}.", nameof(sample));
        if (!TensorPrimitives.IsFiniteAll(sample))
            throw new ArgumentException("The sample holds a value that is not finite.", nameof(sample));

        Count++;
        TensorPrimitives.Subtract(sample, mean, deviation);
        Triangle.AddScaled(mean, 1.0 / Count, deviation);
        double weight = Weight;
        for (int i = 0; i < squares.Length; i++)
            squares[i] += weight * deviation[i] * deviation[i];
        independent?.Add(deviation);
        paired?.Add(index, sample);
        if (Draws > 3 && (history.Count == 0 || Count >= HistorySpacing * history[^1].Realisations))
            history.Add(Now());
    }

    /// <param name="covariance">That of the same samples, which the estimate takes over. Null if no matrix will be asked for.</param>
    public StatisticEstimate Snapshot(string name, StatisticLayout? layout, Triangle? covariance)
    {
        bool historyIsBehind = history is [.., var last] && last.Realisations < Count;
        ConvergencePoint[] points = historyIsBehind ? [.. history, Now()] : [.. history];
        return new StatisticEstimate(name, Count, Each(bin => Count == 0 ? double.NaN : mean[bin]), Each(VarianceOf), covariance)
        {
            Layout = layout,
            IndependentDraws = Draws,
            Error = Array.AsReadOnly(Each(ErrorOfMean)),
            VarianceError = Array.AsReadOnly(Each(ErrorOfVariance)),
            Convergence = Array.AsReadOnly(points),
        };
    }

    private double[] Each(Func<int, double> figure) => [.. Enumerable.Range(0, Bins).Select(figure)];

    private double VarianceOf(int bin) => Count < 2 ? double.NaN : squares[bin] / (Count - 1.0);

    private double ErrorOfMean(int bin) => paired?.OfMean(bin) ?? Math.Sqrt(VarianceOf(bin) / Count);

    private double ErrorOfVariance(int bin) => paired?.OfVariance(bin, VarianceOf(bin)) ?? independent!.Of(bin);

    /// <summary>Those of the bins that vary.</summary>
    [MethodImpl(Jit.Kernel)]
    private double[] RelativeErrors()
    {
        double[] errors = new double[Bins];
        int found = 0;
        for (int bin = 0; bin < errors.Length; bin++)
        {
            double error = ErrorOfVariance(bin) / VarianceOf(bin);
            if (double.IsFinite(error))
                errors[found++] = error;
        }

        return errors[..found];
    }

    private ConvergencePoint Now()
    {
        double[] sorted = RelativeErrors();
        Array.Sort(sorted);
        return sorted.Length == 0 ? new(Count, double.NaN, double.NaN) : new(Count, sorted[sorted.Length / 2], sorted[^1]);
    }
}
