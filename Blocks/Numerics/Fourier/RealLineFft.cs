using System.Numerics;
using System.Runtime.CompilerServices;

namespace CovFlow.Numerics;

/// <summary>
/// The transform of n reals in each lane to modes 0 … n/2, by a complex transform of (even + i·odd) samples. Unnormalised.
/// </summary>
internal sealed unsafe class RealLineFft<T>
    where T : unmanaged, INumberBase<T>
{
    private readonly LineFft<T> half;
    private readonly T[] forwardFactors, inverseFactors;

    public RealLineFft(int length, bool inFewestPasses)
    {
        half = new LineFft<T>(length / 2, inFewestPasses);
        forwardFactors = Factors(length, 0.5, -1);
        inverseFactors = Factors(length, 1, 1);
    }

    /// <summary>From the reals at <paramref name="reals"/>[j·stride] to packed modes.</summary>
    public void Forward<V>(T* reals, nint stride, T* modes, T* work, ref Prefetcher ahead)
        where V : unmanaged, ILanes<V, T>
    {
        half.Transform<V>(new Strip<T>(reals, reals + stride, 2 * stride), Strip<T>.Packed(modes, V.Count), work, ref ahead);
        V even = V.Load(modes), odd = V.Load(modes + V.Count);
        T* nyquist = modes + (half.Length * 2 * V.Count);
        V.Store(modes, even + odd);
        V.Store(modes + V.Count, default);
        V.Store(nyquist, even - odd);
        V.Store(nyquist + V.Count, default);
        Untangle<V>(modes, forwardFactors, 0.5, ref ahead);
    }

    /// <summary>The reverse, which overwrites the modes. The imaginary parts of modes 0 and n/2 are ignored.</summary>
    public void Inverse<V>(T* modes, T* reals, nint stride, T* work, ref Prefetcher ahead)
        where V : unmanaged, ILanes<V, T>
    {
        V zero = V.Load(modes), nyquist = V.Load(modes + (half.Length * 2 * V.Count));
        V.Store(modes, zero + nyquist);
        V.Store(modes + V.Count, zero - nyquist);
        Untangle<V>(modes, inverseFactors, 1, ref ahead);
        half.Transform<V>(Strip<T>.Packed(modes, V.Count).Swapped, new Strip<T>(reals + stride, reals, 2 * stride), work, ref ahead);
    }

    /// <summary>scale · (∓i) e^(∓2πik/n) for k = 1 … n/4.</summary>
    private static T[] Factors(int length, double scale, int sign) =>
    [
        .. Enumerable.Range(1, length / 4)
            .Select(k => double.SinCosPi(2.0 * k / length))
            .SelectMany(angle => (T[])[T.CreateTruncating(-scale * angle.SinPi), T.CreateTruncating(sign * scale * angle.CosPi)]),
    ];

    /// <summary>With A, B = Z_k ± Z*_(m−k): Z_k ← scale·A + factor·B, and Z_(m−k) ← (scale·A − factor·B)*.</summary>
    [MethodImpl(Jit.Kernel)]
    private void Untangle<V>(T* modes, T[] factors, double scale, ref Prefetcher ahead)
        where V : unmanaged, ILanes<V, T>
    {
        V weight = V.Of(scale), negative = V.Of(-scale);
        T* low = modes + (2 * V.Count), high = modes + ((half.Length - 1) * 2 * V.Count);
        fixed (T* first = factors)
        {
            for (T* factor = first; low <= high; low += 2 * V.Count, high -= 2 * V.Count, factor += 2)
            {
                V lowRe = V.Load(low), lowIm = V.Load(low + V.Count), highRe = V.Load(high), highIm = V.Load(high + V.Count);
                V aRe = lowRe + highRe, aIm = lowIm - highIm, bRe = lowRe - highRe, bIm = lowIm + highIm;
                V factorRe = V.Broadcast(factor), factorIm = V.Broadcast(factor + 1);
                V tRe = V.MulSub(bIm, factorIm, bRe * factorRe), tIm = V.MulAdd(bRe, factorIm, bIm * factorRe);
                V.Store(low, V.MulAdd(weight, aRe, tRe));
                V.Store(low + V.Count, V.MulAdd(weight, aIm, tIm));
                V.Store(high, (weight * aRe) - tRe);
                V.Store(high + V.Count, V.MulAdd(negative, aIm, tIm));
                ahead.Step();
            }
        }
    }
}
