using System.Numerics;
using System.Runtime.CompilerServices;

namespace CovFlow.Numerics;

/// <summary>Poisson counts: by inversion across lanes for small means, and by rejection one at a time for large ones.</summary>
internal static unsafe class PoissonSampler
{
    /// <summary>The largest mean whose counts are sure to fit a signed word.</summary>
    public const float MaxMean = 2e9f;

    private const float InversionLimit = 24;
    private const int ColumnBits = 12;

    /// <summary>Cells that are sampled together: at most 64 vectors, a bit of a mask each.</summary>
    private const int Run = 256;

    /// <summary>Replaces each mean with a count, stored as an int, and returns their sum. A mean below 0 counts as 0.</summary>
    /// <param name="words">One random word for each mean.</param>
    /// <param name="reserve">The stream for large means, which take a varying number of words at positions made of column and row.</param>
    [MethodImpl(Jit.Kernel)]
    public static long Sample<V>(float* means, int count, float* words, in RandomStream reserve, uint row)
        where V : unmanaged, ILanes<V, float>
    {
        long total = 0;
        for (int first = 0; first < count; first += Run)
            total += SampleRun<V>(means + first, Math.Min(Run, count - first), words + first, reserve, first, row);
        return total;
    }

    /// <summary>The first terms are taken with no test, and the longer tails afterwards, so that few branches are mispredicted.</summary>
    [MethodImpl(Jit.Kernel)]
    [SkipLocalsInit]
    private static long SampleRun<V>(float* cells, int count, float* words, in RandomStream reserve, int column, uint row)
        where V : unmanaged, ILanes<V, float>
    {
        float* means = stackalloc float[3 * Run], terms = means + Run, gaps = terms + Run;
        ulong occupied = 0, large = 0;
        for (int i = 0; i < count; i += V.Count)
        {
            V mean = V.Load(cells + i) & (V.Indices < V.Of(count - i));
            V.Store(means + i, mean);
            V.Store(cells + i, default);
            occupied |= (V.MaskBits(V.Abs(mean) < V.Of(1e-30)) != (1u << V.Count) - 1 ? 1ul : 0) << (i / V.Count);
            large |= (V.MaskBits(mean < V.Of(InversionLimit)) != (1u << V.Count) - 1 ? 1ul : 0) << (i / V.Count);
        }

        for (ulong left = occupied; left != 0; left &= left - 1)
        {
            int i = V.Count * BitOperations.TrailingZeroCount(left);
            V negative = default(V) - Invertible(V.Load(means + i));
            V.Store(terms + i, LaneMath<V>.Exp(negative));
            V.Store(gaps + i, Deviates<V>.Uniform(V.Load(words + i)) + LaneMath<V>.ExpM1(negative));
        }

        // Each pass takes four more terms, for the vectors that still need them.
        ulong unfinished = occupied;
        for (float k = 1; unfinished != 0; k += 4)
        {
            V first = V.Of(1 / k), second = V.Of(1 / (k + 1)), third = V.Of(1 / (k + 2)), fourth = V.Of(1 / (k + 3));
            for (ulong left = unfinished; left != 0; left &= left - 1)
            {
                int vector = BitOperations.TrailingZeroCount(left), i = V.Count * vector;
                V mean = Invertible(V.Load(means + i)), term = V.Load(terms + i), gap = V.Load(gaps + i);
                V gain = TwoTerms(mean * first, mean * second, ref term, ref gap)
                    + TwoTerms(mean * third, mean * fourth, ref term, ref gap);
                V.Store(cells + i, V.Load(cells + i) + gain);
                V.Store(terms + i, term);
                V.Store(gaps + i, gap);
                unfinished ^= (V.MaskBits(GoesOn(term, gap)) == 0 ? 1ul : 0) << vector;
            }
        }

        V sum = default;
        for (int i = 0; i < count; i += V.Count)
        {
            sum += V.Load(cells + i);
            V.Store(cells + i, V.ToWords(V.Load(cells + i)));
        }

        long total = (long)V.Sum(sum);
        for (; large != 0; large &= large - 1)
        {
            for (int i = V.Count * BitOperations.TrailingZeroCount(large), end = i + V.Count; i < end; i++)
            {
                if (!(means[i] < InversionLimit))
                    total += ((int*)cells)[i] = Reject(means[i], reserve, (uint)(column + i), row);
            }
        }

        return total;
    }

    [MethodImpl(Jit.Inline)]
    private static V Invertible<V>(V mean)
        where V : unmanaged, ILanes<V, float> => mean & (mean < V.Of(InversionLimit)) & (mean > default(V));

    /// <summary>The test on the term ends a tail that rounding has left a little above the uniform.</summary>
    [MethodImpl(Jit.Inline)]
    private static V GoesOn<V>(V term, V gap)
        where V : unmanaged, ILanes<V, float> => (gap < default(V)) & (term > V.Of(1e-12));

    /// <summary>
    /// Counts two more of the k ≥ 0 with gap = u − P(N &gt; k) below 0. The upper tail keeps the precision of tiny means.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    private static V TwoTerms<V>(V firstRatio, V secondRatio, ref V term, ref V gap)
        where V : unmanaged, ILanes<V, float>
    {
        V counted = GoesOn(term, gap) & V.Of(1);
        term *= firstRatio;
        gap += term;
        counted += counted & (gap < default(V));
        term *= secondRatio;
        gap += term;
        return counted;
    }

    /// <summary>Transformed rejection with squeeze (Hörmann 1993), exact for means of 10 and more.</summary>
    private static int Reject(double mean, in RandomStream stream, uint column, uint row)
    {
        if (!(mean <= MaxMean))
            throw new NotFiniteNumberException($"A cell's mean count is {mean:G3}; it must be finite and at most {MaxMean:G3}.", mean);
        double b = 0.931 + (2.53 * Math.Sqrt(mean)), a = -0.059 + (0.02483 * b);
        for (uint attempt = 0; ; attempt++)
        {
            var (first, second, _, _) = stream.At(column | (attempt << ColumnBits), row);
            double u = ((first + 0.5) / (1L << 32)) - 0.5, v = (second + 0.5) / (1L << 32), margin = 0.5 - Math.Abs(u);
            double k = Math.Floor((((2 * a / margin) + b) * u) + mean + 0.43);
            if (margin >= 0.07 && v <= 0.9277 - (3.6224 / (b - 2)))
                return (int)k;
            if (k < 0 || (margin < 0.013 && v > margin))
                continue;
            double hat = v * (1.1239 + (1.1328 / (b - 3.4))) / ((a / (margin * margin)) + b);
            if (Math.Log(hat) <= (k * Math.Log(mean)) - mean - LogFactorial(k))
                return (int)k;
        }
    }

    /// <summary>Stirling's series, good to 1e-10 from k = 8.</summary>
    private static double LogFactorial(double k)
    {
        if (k < 8)
            return k < 2 ? 0 : Math.Log(k) + LogFactorial(k - 1);
        double inverse = 1 / k, square = inverse * inverse;
        return ((k + 0.5) * Math.Log(k)) - k + 0.9189385332046728 + (inverse * ((1.0 / 12) - (square * ((1.0 / 360) - (square / 1260)))));
    }
}
