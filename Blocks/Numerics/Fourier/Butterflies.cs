using System.Runtime.CompilerServices;

namespace CovFlow.Numerics;

/// <summary>Runs of the small Fourier transform X_q = Σ x_j e^(−2πi jq/R), of the inputs at re[j·leg] and im[j·leg].</summary>
/// <remarks>
/// Every input is loaded before the first output is put, so a pass can work in place. Each radix holds its own loop, because the
/// compiler inlines into a method only in proportion to that method's size.
/// </remarks>
internal static unsafe partial class Butterflies<V, T, TPass>
    where V : unmanaged, ILanes<V, T>
    where T : unmanaged
    where TPass : struct, IPass<V>
{
    [MethodImpl(Jit.Inline)]
    public static void Run(int radix, in Inputs<T> inputs, in TPass pass, ref Prefetcher ahead)
    {
        switch (radix)
        {
            case 8: Radix8(inputs, pass, ref ahead); break;
            case 4: Radix4(inputs, pass, ref ahead); break;
            case 5: Radix5(inputs, pass, ref ahead); break;
            case 3: Radix3(inputs, pass, ref ahead); break;
            case 6: Radix6(inputs, pass, ref ahead); break;
            case 9: Radix9(inputs, pass, ref ahead); break;
            case 10: Radix10(inputs, pass, ref ahead); break;
            default: Radix2(inputs, pass, ref ahead); break;
        }
    }

    [MethodImpl(Jit.Kernel)]
    private static void Radix2(in Inputs<T> inputs, in TPass start, ref Prefetcher ahead)
    {
        TPass pass = start;
        T* re = inputs.Re, im = inputs.Im;
        for (nint left = inputs.Count, leg = inputs.Leg; left > 0; left--, re += inputs.Step, im += inputs.Step)
        {
            pass.Begin(2);
            V r0 = V.Load(re), i0 = V.Load(im), r1 = V.Load(re + leg), i1 = V.Load(im + leg);
            pass.First(r0 + r1, i0 + i1);
            pass.Put(1, r0 - r1, i0 - i1);
            ahead.Step();
        }
    }

    [MethodImpl(Jit.Kernel)]
    private static void Radix3(in Inputs<T> inputs, in TPass start, ref Prefetcher ahead)
    {
        TPass pass = start;
        T* re = inputs.Re, im = inputs.Im;
        for (nint left = inputs.Count, leg = inputs.Leg; left > 0; left--, re += inputs.Step, im += inputs.Step)
        {
            pass.Begin(3);
            V half = V.Of(0.5), sine = V.Of(0.8660254037844386);
            V r0 = V.Load(re), i0 = V.Load(im);
            V sumRe = Pair(re + leg, leg, out V diffRe), sumIm = Pair(im + leg, leg, out V diffIm);
            V midRe = V.MulSub(half, sumRe, r0), midIm = V.MulSub(half, sumIm, i0);
            pass.First(r0 + sumRe, i0 + sumIm);
            pass.Put(1, V.MulAdd(sine, diffIm, midRe), V.MulSub(sine, diffRe, midIm));
            pass.Put(2, V.MulSub(sine, diffIm, midRe), V.MulAdd(sine, diffRe, midIm));
            ahead.Step();
        }
    }

    [MethodImpl(Jit.Kernel)]
    private static void Radix4(in Inputs<T> inputs, in TPass start, ref Prefetcher ahead)
    {
        TPass pass = start;
        T* re = inputs.Re, im = inputs.Im;
        for (nint left = inputs.Count, leg = inputs.Leg; left > 0; left--, re += inputs.Step, im += inputs.Step)
        {
            pass.Begin(4);
            V ar = Pair(re, 2 * leg, out V br), ai = Pair(im, 2 * leg, out V bi);
            V cr = Pair(re + leg, 2 * leg, out V dr), ci = Pair(im + leg, 2 * leg, out V di);
            pass.First(ar + cr, ai + ci);
            pass.Put(1, br + di, bi - dr);
            pass.Put(2, ar - cr, ai - ci);
            pass.Put(3, br - di, bi + dr);
            ahead.Step();
        }
    }

    [MethodImpl(Jit.Kernel)]
    private static void Radix5(in Inputs<T> inputs, in TPass start, ref Prefetcher ahead)
    {
        TPass pass = start;
        T* re = inputs.Re, im = inputs.Im;
        for (nint left = inputs.Count, leg = inputs.Leg; left > 0; left--, re += inputs.Step, im += inputs.Step)
        {
            pass.Begin(5);
            V cos1 = V.Of(0.30901699437494745), cos2 = V.Of(-0.8090169943749475);
            V sin1 = V.Of(0.9510565162951535), sin2 = V.Of(0.5877852522924731);
            V r0 = V.Load(re), i0 = V.Load(im);
            V s1r = Pair(re + leg, 3 * leg, out V d1r), s1i = Pair(im + leg, 3 * leg, out V d1i);
            V s2r = Pair(re + (2 * leg), leg, out V d2r), s2i = Pair(im + (2 * leg), leg, out V d2i);
            pass.First(r0 + s1r + s2r, i0 + s1i + s2i);
            V ar = V.MulAdd(cos1, s1r, V.MulAdd(cos2, s2r, r0)), ai = V.MulAdd(cos1, s1i, V.MulAdd(cos2, s2i, i0));
            V br = V.MulAdd(sin1, d1r, sin2 * d2r), bi = V.MulAdd(sin1, d1i, sin2 * d2i);
            pass.Put(1, ar + bi, ai - br);
            pass.Put(4, ar - bi, ai + br);
            V cr = V.MulAdd(cos2, s1r, V.MulAdd(cos1, s2r, r0)), ci = V.MulAdd(cos2, s1i, V.MulAdd(cos1, s2i, i0));
            V dr = V.MulSub(sin1, d2r, sin2 * d1r), di = V.MulSub(sin1, d2i, sin2 * d1i);
            pass.Put(2, cr + di, ci - dr);
            pass.Put(3, cr - di, ci + dr);
            ahead.Step();
            ahead.Step();
        }
    }

    [MethodImpl(Jit.Kernel)]
    private static void Radix8(in Inputs<T> inputs, in TPass start, ref Prefetcher ahead)
    {
        TPass pass = start;
        T* re = inputs.Re, im = inputs.Im;
        for (nint left = inputs.Count, leg = inputs.Leg; left > 0; left--, re += inputs.Step, im += inputs.Step)
        {
            pass.Begin(8);
            // Sums of opposite legs give the even outputs and differences the odd ones, each by a transform of four.
            nint far = 4 * leg;
            V s0r = Pair(re, far, out V d0r), s0i = Pair(im, far, out V d0i);
            V s2r = Pair(re + (2 * leg), far, out V d2r), s2i = Pair(im + (2 * leg), far, out V d2i);
            V ar = s0r + s2r, ai = s0i + s2i, br = s0r - s2r, bi = s0i - s2i;
            V er = d0r + d2i, ei = d0i - d2r, fr = d0r - d2i, fi = d0i + d2r;
            V s1r = Pair(re + leg, far, out V d1r), s1i = Pair(im + leg, far, out V d1i);
            V s3r = Pair(re + (3 * leg), far, out V d3r), s3i = Pair(im + (3 * leg), far, out V d3i);
            V cr = s1r + s3r, ci = s1i + s3i, dr = s1r - s3r, di = s1i - s3i;
            pass.First(ar + cr, ai + ci);
            pass.Put(4, ar - cr, ai - ci);
            pass.Put(2, br + di, bi - dr);
            pass.Put(6, br - di, bi + dr);

            V root = V.Of(0.7071067811865476);
            V gr = d1r + d3i, gi = d1i - d3r, hr = d1r - d3i, hi = d1i + d3r;
            V gSum = gr + gi, gDiff = gi - gr, hSum = hr + hi, hDiff = hi - hr;
            pass.Put(1, V.MulAdd(root, gSum, er), V.MulAdd(root, gDiff, ei));
            pass.Put(5, V.MulSub(root, gSum, er), V.MulSub(root, gDiff, ei));
            pass.Put(3, V.MulAdd(root, hDiff, fr), V.MulSub(root, hSum, fi));
            pass.Put(7, V.MulSub(root, hDiff, fr), V.MulAdd(root, hSum, fi));
            ahead.Step();
            ahead.Step();
        }
    }

    /// <summary>The sum and difference of two inputs.</summary>
    [MethodImpl(Jit.Inline)]
    private static V Pair(T* first, nint distance, out V difference)
    {
        V a = V.Load(first), b = V.Load(first + distance);
        difference = a - b;
        return a + b;
    }
}
