using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace CovFlow.Numerics;

/// <summary>Transposes of small square blocks, built on the 4×4 transpose within each 128-bit part of a register.</summary>
internal static unsafe class Transposes
{
    [MethodImpl(Jit.Inline)]
    public static void Square<T>(int size, T* source, nint sourceStride, T* destination, nint destinationStride)
        where T : unmanaged
    {
        if (typeof(T) == typeof(float) && size == 16 && Avx512F.IsSupported)
            Floats16((float*)source, sourceStride, (float*)destination, destinationStride);
        else if (typeof(T) == typeof(float) && size == 8 && Avx.IsSupported)
            Floats8((float*)source, sourceStride, (float*)destination, destinationStride);
        else if (typeof(T) == typeof(float) && size == 4 && Sse.IsSupported)
            Floats4((float*)source, sourceStride, (float*)destination, destinationStride);
        else
            Scalar(size, source, sourceStride, destination, destinationStride);
    }

    [MethodImpl(Jit.Kernel)]
    private static void Scalar<T>(int size, T* source, nint sourceStride, T* destination, nint destinationStride)
        where T : unmanaged
    {
        for (nint i = 0; i < size; i++, source++, destination += destinationStride)
        {
            for (nint j = 0; j < size; j += 2)
            {
                destination[j] = source[j * sourceStride];
                destination[j + 1] = source[(j + 1) * sourceStride];
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void Floats4(float* s, nint sStride, float* d, nint dStride)
    {
        Vector128<float> r0 = Vector128.Load(s), r1 = Vector128.Load(s + sStride);
        Vector128<float> r2 = Vector128.Load(s + (2 * sStride)), r3 = Vector128.Load(s + (3 * sStride));
        Vector128<float> a = Sse.UnpackLow(r0, r1), b = Sse.UnpackLow(r2, r3), c = Sse.UnpackHigh(r0, r1), e = Sse.UnpackHigh(r2, r3);
        Sse.Shuffle(a, b, 0x44).Store(d);
        Sse.Shuffle(a, b, 0xEE).Store(d + dStride);
        Sse.Shuffle(c, e, 0x44).Store(d + (2 * dStride));
        Sse.Shuffle(c, e, 0xEE).Store(d + (3 * dStride));
    }

    [MethodImpl(Jit.Kernel)]
    private static void Floats8(float* s, nint sStride, float* d, nint dStride)
    {
        for (int half = 0; half < 2; half++, s += 4, d += 4 * dStride)
        {
            Vector256<float> r0 = Rows(s, sStride), r1 = Rows(s + sStride, sStride);
            Vector256<float> r2 = Rows(s + (2 * sStride), sStride), r3 = Rows(s + (3 * sStride), sStride);
            Vector256<float> a = Avx.UnpackLow(r0, r1), b = Avx.UnpackLow(r2, r3), c = Avx.UnpackHigh(r0, r1), e = Avx.UnpackHigh(r2, r3);
            Avx.Shuffle(a, b, 0x44).Store(d);
            Avx.Shuffle(a, b, 0xEE).Store(d + dStride);
            Avx.Shuffle(c, e, 0x44).Store(d + (2 * dStride));
            Avx.Shuffle(c, e, 0xEE).Store(d + (3 * dStride));
        }

        [MethodImpl(Jit.Inline)]
        static Vector256<float> Rows(float* p, nint stride) => Vector256.Create(Vector128.Load(p), Vector128.Load(p + (4 * stride)));
    }

    [MethodImpl(Jit.Kernel)]
    private static void Floats16(float* s, nint sStride, float* d, nint dStride)
    {
        for (int half = 0; half < 2; half++, s += 8, d += 8 * dStride)
        {
            Quad(s, sStride, out var a0, out var a1, out var a2, out var a3);
            Quad(s + (8 * sStride), sStride, out var b0, out var b1, out var b2, out var b3);
            Put(d, dStride, a0, b0);
            Put(d + dStride, dStride, a1, b1);
            Put(d + (2 * dStride), dStride, a2, b2);
            Put(d + (3 * dStride), dStride, a3, b3);
        }

        [MethodImpl(Jit.Inline)]
        static Vector512<float> Rows(float* p, nint stride) => Vector512.Create(Vector256.Load(p), Vector256.Load(p + (4 * stride)));

        [MethodImpl(Jit.Inline)]
        static void Quad(
            float* p, nint stride, out Vector512<float> t0, out Vector512<float> t1, out Vector512<float> t2, out Vector512<float> t3)
        {
            Vector512<float> r0 = Rows(p, stride), r1 = Rows(p + stride, stride), r2 = Rows(p + (2 * stride), stride),
                r3 = Rows(p + (3 * stride), stride);
            Vector512<float> a = Avx512F.UnpackLow(r0, r1), b = Avx512F.UnpackLow(r2, r3);
            Vector512<float> c = Avx512F.UnpackHigh(r0, r1), e = Avx512F.UnpackHigh(r2, r3);
            t0 = Avx512F.Shuffle(a, b, 0x44);
            t1 = Avx512F.Shuffle(a, b, 0xEE);
            t2 = Avx512F.Shuffle(c, e, 0x44);
            t3 = Avx512F.Shuffle(c, e, 0xEE);
        }

        [MethodImpl(Jit.Inline)]
        static void Put(float* p, nint stride, Vector512<float> upper, Vector512<float> lower)
        {
            Avx512F.Shuffle4x128(upper, lower, 0x88).Store(p);
            Avx512F.Shuffle4x128(upper, lower, 0xDD).Store(p + (4 * stride));
        }
    }
}
