using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace CovFlow.Numerics;

internal readonly unsafe struct Lanes256<T>(Vector256<T> value) : ILanes<Lanes256<T>, T>
    where T : unmanaged
{
    private readonly Vector256<T> v = value;

    public static int Count => Vector256<T>.Count;

    public static Lanes256<T> Indices => new(Vector256<T>.Indices);

    [MethodImpl(Jit.Inline)]
    public static Lanes256<T> Of(double value) =>
        new(typeof(T) == typeof(float) ? Vector256.Create((float)value).As<float, T>() : Vector256.Create(value).As<double, T>());

    [MethodImpl(Jit.Inline)]
    public static Lanes256<T> Broadcast(T* source) => new(Vector256.Create(*source));

    [MethodImpl(Jit.Inline)]
    public static Lanes256<T> Load(T* source) => new(Vector256.Load(source));

    [MethodImpl(Jit.Inline)]
    public static void Store(T* destination, Lanes256<T> value) => value.v.Store(destination);

    [MethodImpl(Jit.Inline)]
    public static Lanes256<T> operator +(Lanes256<T> a, Lanes256<T> b) => new(a.v + b.v);

    [MethodImpl(Jit.Inline)]
    public static Lanes256<T> operator -(Lanes256<T> a, Lanes256<T> b) => new(a.v - b.v);

    [MethodImpl(Jit.Inline)]
    public static Lanes256<T> operator *(Lanes256<T> a, Lanes256<T> b) => new(a.v * b.v);

    [MethodImpl(Jit.Inline)]
    public static Lanes256<T> operator /(Lanes256<T> a, Lanes256<T> b) => new(a.v / b.v);

    [MethodImpl(Jit.Inline)]
    public static Lanes256<T> operator &(Lanes256<T> a, Lanes256<T> b) => new(a.v & b.v);

    [MethodImpl(Jit.Inline)]
    public static Lanes256<T> operator |(Lanes256<T> a, Lanes256<T> b) => new(a.v | b.v);

    [MethodImpl(Jit.Inline)]
    public static Lanes256<T> operator ^(Lanes256<T> a, Lanes256<T> b) => new(a.v ^ b.v);

    [MethodImpl(Jit.Inline)]
    public static Lanes256<T> operator <(Lanes256<T> a, Lanes256<T> b) => new(Vector256.LessThan(a.v, b.v));

    [MethodImpl(Jit.Inline)]
    public static Lanes256<T> operator >(Lanes256<T> a, Lanes256<T> b) => new(Vector256.GreaterThan(a.v, b.v));

    [MethodImpl(Jit.Inline)]
    public static Lanes256<T> MulAdd(Lanes256<T> a, Lanes256<T> b, Lanes256<T> c) => new(typeof(T) == typeof(float)
        ? Vector256.MultiplyAddEstimate(a.v.AsSingle(), b.v.AsSingle(), c.v.AsSingle()).As<float, T>()
        : Vector256.MultiplyAddEstimate(a.v.AsDouble(), b.v.AsDouble(), c.v.AsDouble()).As<double, T>());

    [MethodImpl(Jit.Inline)]
    public static Lanes256<T> MulSub(Lanes256<T> a, Lanes256<T> b, Lanes256<T> c) => new(!Fma.IsSupported ? c.v - (a.v * b.v)
        : typeof(T) == typeof(float) ? Fma.MultiplyAddNegated(a.v.AsSingle(), b.v.AsSingle(), c.v.AsSingle()).As<float, T>()
        : Fma.MultiplyAddNegated(a.v.AsDouble(), b.v.AsDouble(), c.v.AsDouble()).As<double, T>());

    [MethodImpl(Jit.Inline)]
    public static Lanes256<T> Sqrt(Lanes256<T> a) => new(Vector256.Sqrt(a.v));

    [MethodImpl(Jit.Inline)]
    public static Lanes256<T> Abs(Lanes256<T> a) => new(Vector256.Abs(a.v));

    [MethodImpl(Jit.Inline)]
    public static Lanes256<T> Floor(Lanes256<T> a) =>
        new(typeof(T) == typeof(float) ? Vector256.Floor(a.v.AsSingle()).As<float, T>() : Vector256.Floor(a.v.AsDouble()).As<double, T>());

    [MethodImpl(Jit.Inline)]
    public static Lanes256<T> Min(Lanes256<T> a, Lanes256<T> b) => new(Vector256.MinNative(a.v, b.v));

    [MethodImpl(Jit.Inline)]
    public static Lanes256<T> Max(Lanes256<T> a, Lanes256<T> b) => new(Vector256.MaxNative(a.v, b.v));

    [MethodImpl(Jit.Inline)]
    public static Lanes256<T> Select(Lanes256<T> mask, Lanes256<T> whereSet, Lanes256<T> whereClear) =>
        new(Vector256.ConditionalSelect(mask.v, whereSet.v, whereClear.v));

    [MethodImpl(Jit.Inline)]
    public static uint MaskBits(Lanes256<T> mask) => mask.v.ExtractMostSignificantBits();

    [MethodImpl(Jit.Inline)]
    public static T Sum(Lanes256<T> a) => Vector256.Sum(a.v);

    [MethodImpl(Jit.Inline)]
    public static void Transpose(T* source, nint sourceStride, T* destination, nint destinationStride) =>
        Transposes.Square(Count, source, sourceStride, destination, destinationStride);

    [MethodImpl(Jit.Inline)]
    public static Lanes256<T> Word(uint value) => new(Vector256.Create(value).As<uint, T>());

    [MethodImpl(Jit.Inline)]
    public static Lanes256<T> AddWords(Lanes256<T> a, Lanes256<T> b) => new((a.v.AsUInt32() + b.v.AsUInt32()).As<uint, T>());

    [MethodImpl(Jit.Inline)]
    public static Lanes256<T> ShiftLeft(Lanes256<T> a, int bits) => new((a.v.AsUInt32() << bits).As<uint, T>());

    [MethodImpl(Jit.Inline)]
    public static Lanes256<T> ShiftRight(Lanes256<T> a, int bits) => new((a.v.AsUInt32() >>> bits).As<uint, T>());

    [MethodImpl(Jit.Inline)]
    public static Lanes256<T> MultiplyWords(Lanes256<T> a, uint factor, out Lanes256<T> low)
    {
        Vector256<uint> words = a.v.AsUInt32(), factors = Vector256.Create(factor);
        low = new((words * factors).As<uint, T>());
        if (!Avx2.IsSupported)
        {
            var (first, second) = Vector256.Widen(words);
            return new(Vector256.Narrow((first * factor) >>> 32, (second * factor) >>> 32).As<uint, T>());
        }

        Vector256<ulong> even = Avx2.Multiply(words, factors), odd = Avx2.Multiply((words.AsUInt64() >>> 32).AsUInt32(), factors);
        return new(Avx2.Blend((even >>> 32).AsUInt32(), odd.AsUInt32(), 0b10101010).As<uint, T>());
    }

    [MethodImpl(Jit.Inline)]
    public static Lanes256<T> ToWords(Lanes256<T> a) => new(Vector256.ConvertToInt32Native(a.v.AsSingle()).As<int, T>());

    [MethodImpl(Jit.Inline)]
    public static Lanes256<T> FromWords(Lanes256<T> a) => new(Vector256.ConvertToSingle(a.v.AsInt32()).As<float, T>());
}
