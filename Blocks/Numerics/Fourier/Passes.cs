using System.Runtime.CompilerServices;

namespace CovFlow.Numerics;

/// <summary>The inputs of <c>Count</c> butterflies, which start <c>Step</c> apart and have their legs <c>Leg</c> apart.</summary>
internal readonly unsafe struct Inputs<T>(Strip<T> source, int leg, int step, int count)
    where T : unmanaged
{
    public readonly T* Re = source.Re, Im = source.Im;
    public readonly nint Leg = leg * source.Stride, Step = step * source.Stride, Count = count;
}

/// <summary>Where the outputs of a run of butterflies go.</summary>
internal interface IPass<V>
{
    /// <summary>Moves to the next butterfly, or to the first.</summary>
    void Begin(int radix);

    void First(V re, V im);

    void Put(nint q, V re, V im);
}

/// <summary>Multiplies the outputs by their twiddle factors and stores them packed, as R shorter transforms <c>leg</c> apart.</summary>
internal unsafe struct TwiddledPass<V, T>(T* output, nint leg, T* twiddles, int radix) : IPass<V>
    where V : unmanaged, ILanes<V, T>
    where T : unmanaged
{
    private T* to = output - (2 * V.Count), factors = twiddles - (2 * (radix - 1));

    [MethodImpl(Jit.Inline)]
    public void Begin(int radix)
    {
        to += 2 * V.Count;
        factors += 2 * (radix - 1);
    }

    [MethodImpl(Jit.Inline)]
    public readonly void First(V re, V im)
    {
        V.Store(to, re);
        V.Store(to + V.Count, im);
    }

    [MethodImpl(Jit.Inline)]
    public readonly void Put(nint q, V re, V im)
    {
        V cosine = V.Broadcast(factors + (2 * q) - 2), sine = V.Broadcast(factors + (2 * q) - 1);
        T* place = to + (q * leg);
        V.Store(place, V.MulSub(im, sine, re * cosine));
        V.Store(place + V.Count, V.MulAdd(re, sine, im * cosine));
    }
}

/// <summary>
/// Scatters the outputs of butterfly b to the destination, from element <c>places[b]</c> on and <c>leg</c> elements apart.
/// </summary>
internal unsafe struct FinalPass<V, T>(Strip<T> destination, int leg, int* places) : IPass<V>
    where V : unmanaged, ILanes<V, T>
    where T : unmanaged
{
    private readonly T* start = destination.Re;
    private readonly nint stride = destination.Stride, toLeg = leg * destination.Stride, toIm = (nint)(destination.Im - destination.Re);
    private int* place = places;
    private T* to;

    [MethodImpl(Jit.Inline)]
    public void Begin(int radix) => to = start + (*place++ * stride);

    [MethodImpl(Jit.Inline)]
    public readonly void First(V re, V im) => Put(0, re, im);

    [MethodImpl(Jit.Inline)]
    public readonly void Put(nint q, V re, V im)
    {
        T* element = to + (q * toLeg);
        V.Store(element, re);
        V.Store(element + toIm, im);
    }
}
