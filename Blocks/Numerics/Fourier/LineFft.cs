using System.Numerics;
using System.Runtime.CompilerServices;

namespace CovFlow.Numerics;

/// <summary>The complex transform X_k = Σ x_j e^(−2πi jk/n) of one line in each lane, for n with no prime factor above 5.</summary>
/// <remarks>
/// Decimation in frequency. The first pass moves the lines into a work buffer; each block that it makes is then finished while it
/// is in the first-level cache, and the last pass stores the result in natural order.
/// </remarks>
internal sealed unsafe class LineFft<T>
    where T : unmanaged, INumberBase<T>
{
    private const int LargestRadix = 10;

    private readonly int[] radices, counts;
    private readonly T[][] twiddles;
    private readonly int[] outputIndex;

    /// <param name="inFewestPasses">Uses the composite radices too. Cubes do not, as their samples would change by rounding.</param>
    public LineFft(int length, bool inFewestPasses = false)
    {
        Length = length;
        radices = Factorise(length);
        if (inFewestPasses && FewestFactors(length) is var fewest && fewest.Length < radices.Length)
            radices = fewest;
        twiddles = new T[radices.Length - 1][];
        counts = new int[twiddles.Length];
        for (int pass = 0; pass < twiddles.Length; pass++)
        {
            int span = pass == 0 ? length : counts[pass - 1];
            twiddles[pass] = Twiddles(span, radices[pass]);
            counts[pass] = span / radices[pass];
        }

        // Reversing the mixed-radix digits of a last-pass butterfly's number gives the place of its first output.
        outputIndex = new int[length / radices[^1]];
        for (int butterfly = 0; butterfly < outputIndex.Length; butterfly++)
        {
            int rest = butterfly;
            for (int pass = radices.Length - 2; pass >= 0; pass--)
            {
                outputIndex[butterfly] = (outputIndex[butterfly] * radices[pass]) + (rest % radices[pass]);
                rest /= radices[pass];
            }
        }
    }

    public int Length { get; }

    /// <summary>The size of the work buffer, in values.</summary>
    public int WorkLength => WorkLengthFor(Length);

    /// <summary>The first pass leaves a spare element after each of its blocks.</summary>
    public static int WorkLengthFor(int length) => (length + LargestRadix) * 2 * Padding.MaxLanes;

    /// <summary>Transforms <paramref name="source"/> into <paramref name="destination"/>, which may be the same strip.</summary>
    [MethodImpl(Jit.Kernel)]
    public void Transform<V>(Strip<T> source, Strip<T> destination, T* work, ref Prefetcher ahead)
        where V : unmanaged, ILanes<V, T>
    {
        int last = radices.Length - 1, block = Length / radices[0];
        if (last == 0)
        {
            Finish<V>(source, destination, 0, 1, ref ahead);
            return;
        }

        // One spare element a block keeps the first pass's outputs in different cache sets.
        nint element = 2 * V.Count, blockStride = (block + 1) * element;
        Split<V>(0, source, block, work, blockStride, ref ahead);
        for (int b = 0, groups = block / radices[last]; b < radices[0]; b++, work += blockStride)
        {
            for (int pass = 1, span = block; pass < last; span = counts[pass++])
            {
                for (T* part = work; part < work + (block * element); part += span * element)
                    Split<V>(pass, Strip<T>.Packed(part, V.Count), counts[pass], part, counts[pass] * element, ref ahead);
            }

            Finish<V>(Strip<T>.Packed(work, V.Count), destination, b * groups, groups, ref ahead);
        }
    }

    [MethodImpl(Jit.Inline)]
    private void Split<V>(int pass, Strip<T> source, int count, T* output, nint outputLeg, ref Prefetcher ahead)
        where V : unmanaged, ILanes<V, T>
    {
        fixed (T* factors = twiddles[pass])
            Butterflies<V, T, TwiddledPass<V, T>>.Run(
                radices[pass], new(source, count, 1, count), new(output, outputLeg, factors, radices[pass]), ref ahead);
    }

    [MethodImpl(Jit.Inline)]
    private void Finish<V>(Strip<T> source, Strip<T> destination, int first, int count, ref Prefetcher ahead)
        where V : unmanaged, ILanes<V, T>
    {
        fixed (int* places = &outputIndex[first])
            Butterflies<V, T, FinalPass<V, T>>.Run(
                radices[^1], new(source, 1, radices[^1], count), new(destination, outputIndex.Length, places), ref ahead);
    }

    private static int[] Factorise(int length)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(length, 2);
        List<int> factors = [];
        int rest = length;
        foreach (int radix in (int[])[8, 5, 4, 3, 2])
        {
            // Sixteen is cheaper as 4 × 4 than as 8 × 2.
            for (; rest % radix == 0 && !(radix == 8 && BitOperations.TrailingZeroCount(rest) == 4); rest /= radix)
                factors.Add(radix);
        }

        return rest == 1 ? [.. factors] : throw new ArgumentException($"{length} has a prime factor above 5.", nameof(length));
    }

    private static int[] FewestFactors(int length)
    {
        if (length == 1)
            return [];

        IEnumerable<int[]> choices = from radix in (int[])[10, 9, 8, 6, 5, 4, 3, 2]
                                     where length % radix == 0
                                     select (int[])[radix, .. FewestFactors(length / radix)];
        return choices.MinBy(factors => (factors.Length, factors.Sum()))!;
    }

    private static T[] Twiddles(int span, int radix)
    {
        List<T> factors = [];
        for (int j = 0; j < span / radix; j++)
        {
            for (int q = 1; q < radix; q++)
            {
                var (sine, cosine) = double.SinCosPi(-2.0 * j * q / span);
                factors.AddRange(T.CreateTruncating(cosine), T.CreateTruncating(sine));
            }
        }

        return [.. factors];
    }
}
