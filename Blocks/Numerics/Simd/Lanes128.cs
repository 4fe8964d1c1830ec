using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace CovFlow.Numerics;

internal readonly unsafe struct Lanes128<T>(Vector128<T> value) : ILanes<Lanes128<T>, T>
    where T : unmanaged
{
    private readonly Vector128<T> v = value;

    public static int Count => Vector128<T>.Count;

    public static Lanes128<T> Indices => new(Vector128<T>.Indices);

    [MethodImpl(Jit.Inline)]
    public static Lanes128<T> Of(double value) =>
        new(typeof(T) == typeof(float) ? Vector128.Create((float)value).As<float, T>() : Vector128.Create(value).As<double, T>());

    [MethodImpl(Jit.Inline)]
    public static Lanes128<T> Broadcast(T* source) => new(Vector128.Create(*source));

    [MethodImpl(Jit.Inline)]
    public static Lanes128<T> Load(T* source) => new(Vector128.Load(source));

    [MethodImpl(Jit.Inline)]
    public static void Store(T* destination, Lanes128<T> value) => value.v.Store(destination);

    [MethodImpl(Jit.Inline)]
    public static Lanes128<T> operator +(Lanes128<T> a, Lanes128<T> b) => new(a.v + b.v);

    [MethodImpl(Jit.Inline)]
    public static Lanes128<T> operator -(Lanes128<T> a, Lanes128<T> b) => new(a.v - b.v);

    [MethodImpl(Jit.Inline)]
    public static Lanes128<T> operator *(Lanes128<T> a, Lanes128<T> b) => new(a.v * b.v);

    [MethodImpl(Jit.Inline)]
    public static Lanes128<T> operator /(Lanes128<T> a, Lanes128<T> b) => new(a.v / b.v);

    [MethodImpl(Jit.Inline)]
    public static Lanes128<T> operator &(Lanes128<T> a, Lanes128<T> b) => new(a.v & b.v);

    [MethodImpl(Jit.Inline)]
    public static Lanes128<T> operator |(Lanes128<T> a, Lanes128<T> b) => new(a.v | b.v);

    [MethodImpl(Jit.Inline)]
    public static Lanes128<T> operator ^(Lanes128<T> a, Lanes128<T> b) => new(a.v ^ b.v);

    [MethodImpl(Jit.Inline)]
    public static Lanes128<T> operator <(Lanes128<T> a, Lanes128<T> b) => new(Vector128.LessThan(a.v, b.v));

    [MethodImpl(Jit.Inline)]
    public static Lanes128<T> operator >(Lanes128<T> a, Lanes128<T> b) => new(Vector128.GreaterThan(a.v, b.v));

    [MethodImpl(Jit.Inline)]
    public static Lanes128<T> MulAdd(Lanes128<T> a, Lanes128<T> b, Lanes128<T> c) => new(typeof(T) == typeof(float)
        ? Vector128.MultiplyAddEstimate(a.v.AsSingle(), b.v.AsSingle(), c.v.AsSingle()).As<float, T>()
        : Vector128.MultiplyAddEstimate(a.v.AsDouble(), b.v.AsDouble(), c.v.AsDouble()).As<double, T>());

    [MethodImpl(Jit.Inline)]
    public static Lanes128<T> MulSub(Lanes128<T> a, Lanes128<T> b, Lanes128<T> c) => new(!Fma.IsSupported ? c.v - (a.v * b.v)
        : typeof(T) == typeof(float) ? Fma.MultiplyAddNegated(a.v.AsSingle(), b.v.AsSingle(), c.v.AsSingle()).As<float, T>()
        : Fma.MultiplyAddNegated(a.v.AsDouble(), b.v.AsDouble(), c.v.AsDouble()).As<double, T>());

    [MethodImpl(Jit.Inline)]
    public static Lanes128<T> Sqrt(Lanes128<T> a) => new(Vector128.Sqrt(a.v));

    [MethodImpl(Jit.Inline)]
    public static Lanes128<T> Abs(Lanes128<T> a) => new(Vector128.Abs(a.v));

    [MethodImpl(Jit.Inline)]
    public static Lanes128<T> Floor(Lanes128<T> a) =>
        new(typeof(T) == typeof(float) ? Vector128.Floor(a.v.AsSingle()).As<float, T>() : Vector128.Floor(a.v.AsDouble()).As<double, T>());

    [MethodImpl(Jit.Inline)]
    public static Lanes128<T> Min(Lanes128<T> a, Lanes128<T> b) => new(Vector128.MinNative(a.v, b.v));

    [MethodImpl(Jit.Inline)]
    public static Lanes128<T> Max(Lanes128<T> a, Lanes128<T> b) => new(Vector128.MaxNative(a.v, b.v));

    [MethodImpl(Jit.Inline)]
    public static Lanes128<T> Select(Lanes128<T> mask, Lanes128<T> whereSet, Lanes128<T> whereClear) =>
        new(Vector128.ConditionalSelect(mask.v, whereSet.v, whereClear.v));

    [MethodImpl(Jit.Inline)]
    public static uint MaskBits(Lanes128<T> mask) => mask.v.ExtractMostSignificantBits();

    [MethodImpl(Jit.Inline)]
    public static T Sum(Lanes128<T> a) => Vector128.Sum(a.v);

    [MethodImpl(Jit.Inline)]
    public static void Transpose(T* source, nint sourceStride, T* destination, nint destinationStride) =>
        Transposes.Square(Count, source, sourceStride, destination, destinationStride);

    [MethodImpl(Jit.Inline)]
    public static Lanes128<T> Word(uint value) => new(Vector128.Create(value).As<uint, T>());

    [MethodImpl(Jit.Inline)]
    public static Lanes128<T> AddWords(Lanes128<T> a, Lanes128<T> b) => new((a.v.AsUInt32() + b.v.AsUInt32()).As<uint, T>());

    [MethodImpl(Jit.Inline)]
    public static Lanes128<T> ShiftLeft(Lanes128<T> a, int bits) => new((a.v.AsUInt32() << bits).As<uint, T>());

    [MethodImpl(Jit.Inline)]
    public static Lanes128<T> ShiftRight(Lanes128<T> a, int bits) => new((a.v.AsUInt32() >>> bits).As<uint, T>());

    [MethodImpl(Jit.Inline)]
    public static Lanes128<T> MultiplyWords(Lanes128<T> a, uint factor, out Lanes128<T> low)
    {
        Vector128<uint> words = a.v.AsUInt32(), factors = Vector128.Create(factor);
        low = new((words * factors).As<uint, T>());
        if (!Sse2.IsSupported)
        {
            var (first, second) = Vector128.Widen(words);
            return new(Vector128.Narrow((first * factor) >>> 32, (second * factor) >>> 32).As<uint, T>());
        }

        Vector128<ulong> even = Sse2.Multiply(words, factors), odd = Sse2.Multiply((words.AsUInt64() >>> 32).AsUInt32(), factors);
        return new(((odd & Vector128.Create(0xFFFFFFFF00000000)) | (even >>> 32)).As<ulong, T>());
    }

    [MethodImpl(Jit.Inline)]
    public static Lanes128<T> ToWords(Lanes128<T> a) => new(Vector128.ConvertToInt32Native(a.v.AsSingle()).As<int, T>());

    [MethodImpl(Jit.Inline)]
    public static Lanes128<T> FromWords(Lanes128<T> a) => new(Vector128.ConvertToSingle(a.v.AsInt32()).As<float, T>());
}
