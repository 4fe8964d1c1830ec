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

    /// <summary>Replaces each mean with a count, stored as an int, and returns their sum. A mean below 0 counts as 0.</summary>
    /// <param name="words">One random word for each mean.</param>
    /// <param name="reserve">The stream for large means, which take a varying number of words at positions made of column and row.</param>
    [MethodImpl(Jit.Kernel)]
    public static long Sample<V>(float* means, int count, float* words, in RandomStream reserve, uint row)
        where V : unmanaged, ILanes<V, float>
    {
        float* large = stackalloc float[V.Count];
        V total = default;
        long largeTotal = 0;
        for (int i = 0; i < count; i += V.Count)
        {
            V mean = V.Load(means + i) & (V.Indices < V.Of(count - i)), isSmall = mean < V.Of(InversionLimit);
            if (V.MaskBits(V.Abs(mean) < V.Of(1e-30)) == (1u << V.Count) - 1)
            {
                V.Store(means + i, default);
                continue;
            }

            V.Store(large, mean);
            V counts = Invert(V.Max(mean & isSmall, default), Deviates<V>.Uniform(V.Load(words + i)));
            V.Store(means + i, V.ToWords(counts));
            total += counts;
            for (uint lanes = ~V.MaskBits(isSmall) & ((1u << V.Count) - 1); lanes != 0; lanes &= lanes - 1)
            {
                int lane = BitOperations.TrailingZeroCount(lanes);
                largeTotal += ((int*)means)[i + lane] = Reject(large[lane], reserve, (uint)(i + lane), row);
            }
        }

        return largeTotal + (long)V.Sum(total);
    }

    /// <summary>Counts the k ≥ 0 with u &lt; P(N &gt; k). Working on the upper tail keeps the precision of tiny means.</summary>
    [MethodImpl(Jit.Inline)]
    private static V Invert<V>(V mean, V uniform)
        where V : unmanaged, ILanes<V, float>
    {
        V negative = default(V) - mean, one = V.Of(1);
        V term = LaneMath<V>.Exp(negative), gap = uniform + LaneMath<V>.ExpM1(negative), counts = default;
        for (float k = 1; ; k += 2)
        {
            // The test on the term ends a tail that rounding has left a little above the uniform.
            V more = (gap < default(V)) & (term > V.Of(1e-12));
            if (V.MaskBits(more) == 0)
                return counts;
            term *= mean * V.Of(1 / k);
            gap += term;
            counts += (more & one) + (more & (gap < default(V)) & one);
            term *= mean * V.Of(1 / (k + 1));
            gap += term;
        }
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
