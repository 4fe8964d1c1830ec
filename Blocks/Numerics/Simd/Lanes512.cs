using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace CovFlow.Numerics;

internal readonly unsafe struct Lanes512<T>(Vector512<T> value) : ILanes<Lanes512<T>, T>
    where T : unmanaged
{
    private readonly Vector512<T> v = value;

    public static int Count => Vector512<T>.Count;

    public static Lanes512<T> Indices => new(Vector512<T>.Indices);

    [MethodImpl(Jit.Inline)]
    public static Lanes512<T> Of(double value) =>
        new(typeof(T) == typeof(float) ? Vector512.Create((float)value).As<float, T>() : Vector512.Create(value).As<double, T>());

    [MethodImpl(Jit.Inline)]
    public static Lanes512<T> Broadcast(T* source) => new(Vector512.Create(*source));

    [MethodImpl(Jit.Inline)]
    public static Lanes512<T> Load(T* source) => new(Vector512.Load(source));

    [MethodImpl(Jit.Inline)]
    public static void Store(T* destination, Lanes512<T> value) => value.v.Store(destination);

    [MethodImpl(Jit.Inline)]
    public static Lanes512<T> operator +(Lanes512<T> a, Lanes512<T> b) => new(a.v + b.v);

    [MethodImpl(Jit.Inline)]
    public static Lanes512<T> operator -(Lanes512<T> a, Lanes512<T> b) => new(a.v - b.v);

    [MethodImpl(Jit.Inline)]
    public static Lanes512<T> operator *(Lanes512<T> a, Lanes512<T> b) => new(a.v * b.v);

    [MethodImpl(Jit.Inline)]
    public static Lanes512<T> operator /(Lanes512<T> a, Lanes512<T> b) => new(a.v / b.v);

    [MethodImpl(Jit.Inline)]
    public static Lanes512<T> operator &(Lanes512<T> a, Lanes512<T> b) => new(a.v & b.v);

    [MethodImpl(Jit.Inline)]
    public static Lanes512<T> operator |(Lanes512<T> a, Lanes512<T> b) => new(a.v | b.v);

    [MethodImpl(Jit.Inline)]
    public static Lanes512<T> operator ^(Lanes512<T> a, Lanes512<T> b) => new(a.v ^ b.v);

    [MethodImpl(Jit.Inline)]
    public static Lanes512<T> operator <(Lanes512<T> a, Lanes512<T> b) => new(Vector512.LessThan(a.v, b.v));

    [MethodImpl(Jit.Inline)]
    public static Lanes512<T> operator >(Lanes512<T> a, Lanes512<T> b) => new(Vector512.GreaterThan(a.v, b.v));

    [MethodImpl(Jit.Inline)]
    public static Lanes512<T> MulAdd(Lanes512<T> a, Lanes512<T> b, Lanes512<T> c) => new(typeof(T) == typeof(float)
        ? Vector512.MultiplyAddEstimate(a.v.AsSingle(), b.v.AsSingle(), c.v.AsSingle()).As<float, T>()
        : Vector512.MultiplyAddEstimate(a.v.AsDouble(), b.v.AsDouble(), c.v.AsDouble()).As<double, T>());

    [MethodImpl(Jit.Inline)]
    public static Lanes512<T> MulSub(Lanes512<T> a, Lanes512<T> b, Lanes512<T> c) => new(!Avx512F.IsSupported ? c.v - (a.v * b.v)
        : typeof(T) == typeof(float) ? Avx512F.FusedMultiplyAddNegated(a.v.AsSingle(), b.v.AsSingle(), c.v.AsSingle()).As<float, T>()
        : Avx512F.FusedMultiplyAddNegated(a.v.AsDouble(), b.v.AsDouble(), c.v.AsDouble()).As<double, T>());

    [MethodImpl(Jit.Inline)]
    public static Lanes512<T> Sqrt(Lanes512<T> a) => new(Vector512.Sqrt(a.v));

    [MethodImpl(Jit.Inline)]
    public static Lanes512<T> Abs(Lanes512<T> a) => new(Vector512.Abs(a.v));

    [MethodImpl(Jit.Inline)]
    public static Lanes512<T> Floor(Lanes512<T> a) =>
        new(typeof(T) == typeof(float) ? Vector512.Floor(a.v.AsSingle()).As<float, T>() : Vector512.Floor(a.v.AsDouble()).As<double, T>());

    [MethodImpl(Jit.Inline)]
    public static Lanes512<T> Min(Lanes512<T> a, Lanes512<T> b) => new(Vector512.MinNative(a.v, b.v));

    [MethodImpl(Jit.Inline)]
    public static Lanes512<T> Max(Lanes512<T> a, Lanes512<T> b) => new(Vector512.MaxNative(a.v, b.v));

    [MethodImpl(Jit.Inline)]
    public static Lanes512<T> Select(Lanes512<T> mask, Lanes512<T> whereSet, Lanes512<T> whereClear) =>
        new(Vector512.ConditionalSelect(mask.v, whereSet.v, whereClear.v));

    [MethodImpl(Jit.Inline)]
    public static uint MaskBits(Lanes512<T> mask) => (uint)mask.v.ExtractMostSignificantBits();

    [MethodImpl(Jit.Inline)]
    public static T Sum(Lanes512<T> a) => Vector512.Sum(a.v);

    [MethodImpl(Jit.Inline)]
    public static void Transpose(T* source, nint sourceStride, T* destination, nint destinationStride) =>
        Transposes.Square(Count, source, sourceStride, destination, destinationStride);

    [MethodImpl(Jit.Inline)]
    public static Lanes512<T> Word(uint value) => new(Vector512.Create(value).As<uint, T>());

    [MethodImpl(Jit.Inline)]
    public static Lanes512<T> AddWords(Lanes512<T> a, Lanes512<T> b) => new((a.v.AsUInt32() + b.v.AsUInt32()).As<uint, T>());

    [MethodImpl(Jit.Inline)]
    public static Lanes512<T> ShiftLeft(Lanes512<T> a, int bits) => new((a.v.AsUInt32() << bits).As<uint, T>());

    [MethodImpl(Jit.Inline)]
    public static Lanes512<T> ShiftRight(Lanes512<T> a, int bits) => new((a.v.AsUInt32() >>> bits).As<uint, T>());

    [MethodImpl(Jit.Inline)]
    public static Lanes512<T> MultiplyWords(Lanes512<T> a, uint factor, out Lanes512<T> low)
    {
        Vector512<uint> words = a.v.AsUInt32(), factors = Vector512.Create(factor);
        low = new((words * factors).As<uint, T>());
        if (!Avx512F.IsSupported)
        {
            var (first, second) = Vector512.Widen(words);
            return new(Vector512.Narrow((first * factor) >>> 32, (second * factor) >>> 32).As<uint, T>());
        }

        Vector512<ulong> even = Avx512F.Multiply(words, factors), odd = Avx512F.Multiply((words.AsUInt64() >>> 32).AsUInt32(), factors);
        return new(((odd & Vector512.Create(0xFFFFFFFF00000000)) | (even >>> 32)).As<ulong, T>());
    }

    [MethodImpl(Jit.Inline)]
    public static Lanes512<T> ToWords(Lanes512<T> a) => new(Vector512.ConvertToInt32Native(a.v.AsSingle()).As<int, T>());

    [MethodImpl(Jit.Inline)]
    public static Lanes512<T> FromWords(Lanes512<T> a) => new(Vector512.ConvertToSingle(a.v.AsInt32()).As<float, T>());
}
