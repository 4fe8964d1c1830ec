namespace CovFlow.Numerics;

/// <summary>One SIMD register of floats or doubles. Kernels are written once over this, and compiled for each width.</summary>
/// <remarks>A comparison gives a mask: all bits set in the lanes where it holds.</remarks>
internal unsafe interface ILanes<TSelf, T>
    where TSelf : unmanaged, ILanes<TSelf, T>
    where T : unmanaged
{
    static abstract int Count { get; }

    /// <summary>0, 1, 2, … across the lanes.</summary>
    static abstract TSelf Indices { get; }

    static abstract TSelf Of(double value);

    static abstract TSelf Broadcast(T* source);

    static abstract TSelf Load(T* source);

    static abstract void Store(T* destination, TSelf value);

    static abstract TSelf operator +(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a, TSelf b);

    static abstract TSelf operator *(TSelf a, TSelf b);

    static abstract TSelf operator /(TSelf a, TSelf b);

    static abstract TSelf operator &(TSelf a, TSelf b);

    static abstract TSelf operator |(TSelf a, TSelf b);

    static abstract TSelf operator ^(TSelf a, TSelf b);

    static abstract TSelf operator <(TSelf a, TSelf b);

    static abstract TSelf operator >(TSelf a, TSelf b);

    /// <summary>a·b + c, fused where the hardware can.</summary>
    static abstract TSelf MulAdd(TSelf a, TSelf b, TSelf c);

    /// <summary>c − a·b, fused where the hardware can.</summary>
    static abstract TSelf MulSub(TSelf a, TSelf b, TSelf c);

    static abstract TSelf Sqrt(TSelf a);

    static abstract TSelf Abs(TSelf a);

    static abstract TSelf Floor(TSelf a);

    static abstract TSelf Min(TSelf a, TSelf b);

    static abstract TSelf Max(TSelf a, TSelf b);

    static abstract TSelf Select(TSelf mask, TSelf whereSet, TSelf whereClear);

    /// <summary>Bit i is the top bit of lane i.</summary>
    static abstract uint MaskBits(TSelf mask);

    static abstract T Sum(TSelf a);

    /// <summary>Transposes a square block of <see cref="Count"/> rows.</summary>
    static abstract void Transpose(T* source, nint sourceStride, T* destination, nint destinationStride);

    // The members below read or write the register as 32-bit words, and so pair with lanes of floats.
    static abstract TSelf Word(uint value);

    static abstract TSelf AddWords(TSelf a, TSelf b);

    static abstract TSelf ShiftLeft(TSelf a, int bits);

    static abstract TSelf ShiftRight(TSelf a, int bits);

    /// <summary>The high and low words of the 64-bit product of each word with a constant.</summary>
    static abstract TSelf MultiplyWords(TSelf a, uint factor, out TSelf low);

    /// <summary>Floats to signed words, truncating.</summary>
    static abstract TSelf ToWords(TSelf a);

    /// <summary>Signed words to floats.</summary>
    static abstract TSelf FromWords(TSelf a);
}
