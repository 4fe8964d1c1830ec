using System.Runtime.CompilerServices;

namespace CovFlow.Numerics;

// The radices that do the work of two small ones in one pass. Twice an odd number needs no inner twiddles (Good 1958).
internal static unsafe partial class Butterflies<V, T, TPass>
{
    [MethodImpl(Jit.Kernel)]
    private static void Radix6(in Inputs<T> inputs, in TPass start, ref Prefetcher ahead)
    {
        TPass pass = start;
        T* re = inputs.Re, im = inputs.Im;
        for (nint left = inputs.Count, leg = inputs.Leg; left > 0; left--, re += inputs.Step, im += inputs.Step)
        {
            pass.Begin(6);
            nint far = 3 * leg;
            V s0r = Pair(re, far, out V d0r), s0i = Pair(im, far, out V d0i);
            V s1r = Pair(re + (2 * leg), far, out V d1r), s1i = Pair(im + (2 * leg), far, out V d1i);
            V s2r = Pair(re + (4 * leg), -far, out V d2r), s2i = Pair(im + (4 * leg), -far, out V d2i);
            Three(ref s0r, ref s0i, ref s1r, ref s1i, ref s2r, ref s2i);
            pass.First(s0r, s0i);
            pass.Put(4, s1r, s1i);
            pass.Put(2, s2r, s2i);
            Three(ref d0r, ref d0i, ref d1r, ref d1i, ref d2r, ref d2i);
            pass.Put(3, d0r, d0i);
            pass.Put(1, d1r, d1i);
            pass.Put(5, d2r, d2i);
            ahead.Step();
            ahead.Step();
        }
    }

    [MethodImpl(Jit.Kernel)]
    private static void Radix9(in Inputs<T> inputs, in TPass start, ref Prefetcher ahead)
    {
        TPass pass = start;
        T* re = inputs.Re, im = inputs.Im;
        for (nint left = inputs.Count, leg = inputs.Leg; left > 0; left--, re += inputs.Step, im += inputs.Step)
        {
            pass.Begin(9);
            LoadThree(re, im, 3 * leg, out V a0r, out V a0i, out V a1r, out V a1i, out V a2r, out V a2i);
            LoadThree(re + leg, im + leg, 3 * leg, out V b0r, out V b0i, out V b1r, out V b1i, out V b2r, out V b2i);
            LoadThree(re + (2 * leg), im + (2 * leg), 3 * leg, out V c0r, out V c0i, out V c1r, out V c1i, out V c2r, out V c2i);
            Three(ref a0r, ref a0i, ref b0r, ref b0i, ref c0r, ref c0i);
            pass.First(a0r, a0i);
            pass.Put(3, b0r, b0i);
            pass.Put(6, c0r, c0i);

            // The twiddles are ninths of a turn: 1 and 2, then 2 and 4.
            Turn(ref b1r, ref b1i, 0.766044443118978, 0.6427876096865393);
            Turn(ref c1r, ref c1i, 0.17364817766693041, 0.984807753012208);
            Three(ref a1r, ref a1i, ref b1r, ref b1i, ref c1r, ref c1i);
            pass.Put(1, a1r, a1i);
            pass.Put(4, b1r, b1i);
            pass.Put(7, c1r, c1i);

            Turn(ref b2r, ref b2i, 0.17364817766693041, 0.984807753012208);
            Turn(ref c2r, ref c2i, -0.9396926207859083, 0.3420201433256689);
            Three(ref a2r, ref a2i, ref b2r, ref b2i, ref c2r, ref c2i);
            pass.Put(2, a2r, a2i);
            pass.Put(5, b2r, b2i);
            pass.Put(8, c2r, c2i);
            ahead.Step();
            ahead.Step();
            ahead.Step();
        }
    }

    [MethodImpl(Jit.Kernel)]
    private static void Radix10(in Inputs<T> inputs, in TPass start, ref Prefetcher ahead)
    {
        TPass pass = start;
        T* re = inputs.Re, im = inputs.Im;
        for (nint left = inputs.Count, leg = inputs.Leg; left > 0; left--, re += inputs.Step, im += inputs.Step)
        {
            pass.Begin(10);
            nint far = 5 * leg;
            V s0r = Pair(re, far, out V d0r), s0i = Pair(im, far, out V d0i);
            V s1r = Pair(re + (2 * leg), far, out V d1r), s1i = Pair(im + (2 * leg), far, out V d1i);
            V s2r = Pair(re + (4 * leg), far, out V d2r), s2i = Pair(im + (4 * leg), far, out V d2i);
            V s3r = Pair(re + (6 * leg), -far, out V d3r), s3i = Pair(im + (6 * leg), -far, out V d3i);
            V s4r = Pair(re + (8 * leg), -far, out V d4r), s4i = Pair(im + (8 * leg), -far, out V d4i);
            Five(ref s0r, ref s1r, ref s2r, ref s3r, ref s4r);
            Five(ref s0i, ref s1i, ref s2i, ref s3i, ref s4i);
            pass.First(s0r, s0i);
            pass.Put(6, s1r + s4i, s1i - s4r);
            pass.Put(4, s1r - s4i, s1i + s4r);
            pass.Put(2, s2r + s3i, s2i - s3r);
            pass.Put(8, s2r - s3i, s2i + s3r);
            Five(ref d0r, ref d1r, ref d2r, ref d3r, ref d4r);
            Five(ref d0i, ref d1i, ref d2i, ref d3i, ref d4i);
            pass.Put(5, d0r, d0i);
            pass.Put(1, d1r + d4i, d1i - d4r);
            pass.Put(9, d1r - d4i, d1i + d4r);
            pass.Put(7, d2r + d3i, d2i - d3r);
            pass.Put(3, d2r - d3i, d2i + d3r);
            ahead.Step();
            ahead.Step();
            ahead.Step();
            ahead.Step();
        }
    }

    /// <summary>The transform of three complex values, in place.</summary>
    [MethodImpl(Jit.Inline)]
    private static void Three(ref V r0, ref V i0, ref V r1, ref V i1, ref V r2, ref V i2)
    {
        V half = V.Of(0.5), sine = V.Of(0.8660254037844386);
        V sumRe = r1 + r2, sumIm = i1 + i2, diffRe = r1 - r2, diffIm = i1 - i2;
        V midRe = V.MulSub(half, sumRe, r0), midIm = V.MulSub(half, sumIm, i0);
        r0 += sumRe;
        i0 += sumIm;
        r1 = V.MulAdd(sine, diffIm, midRe);
        i1 = V.MulSub(sine, diffRe, midIm);
        r2 = V.MulSub(sine, diffIm, midRe);
        i2 = V.MulAdd(sine, diffRe, midIm);
    }

    [MethodImpl(Jit.Inline)]
    private static void LoadThree(T* re, T* im, nint leg, out V r0, out V i0, out V r1, out V i1, out V r2, out V i2)
    {
        r0 = V.Load(re);
        i0 = V.Load(im);
        r1 = V.Load(re + leg);
        i1 = V.Load(im + leg);
        r2 = V.Load(re + (2 * leg));
        i2 = V.Load(im + (2 * leg));
        Three(ref r0, ref i0, ref r1, ref i1, ref r2, ref i2);
    }

    /// <summary>Five reals become their cosine sums for q = 0, 1 and 2, and then their sine sums for q = 2 and 1.</summary>
    [MethodImpl(Jit.Inline)]
    private static void Five(ref V x0, ref V x1, ref V x2, ref V x3, ref V x4)
    {
        V cos1 = V.Of(0.30901699437494745), cos2 = V.Of(-0.8090169943749475);
        V sin1 = V.Of(0.9510565162951535), sin2 = V.Of(0.5877852522924731);
        V s1 = x1 + x4, d1 = x1 - x4, s2 = x2 + x3, d2 = x2 - x3;
        x1 = V.MulAdd(cos1, s1, V.MulAdd(cos2, s2, x0));
        x2 = V.MulAdd(cos2, s1, V.MulAdd(cos1, s2, x0));
        x3 = V.MulSub(sin1, d2, sin2 * d1);
        x4 = V.MulAdd(sin1, d1, sin2 * d2);
        x0 += s1 + s2;
    }

    /// <summary>Multiplies by cosine − i sine.</summary>
    [MethodImpl(Jit.Inline)]
    private static void Turn(ref V re, ref V im, double cosine, double sine)
    {
        V turned = V.MulAdd(im, V.Of(sine), re * V.Of(cosine));
        im = V.MulSub(re, V.Of(sine), im * V.Of(cosine));
        re = turned;
    }
}
