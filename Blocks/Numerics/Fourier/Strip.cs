namespace CovFlow.Numerics;

/// <summary>Complex lines side by side, one a lane: element j starts at Re[j·Stride] and Im[j·Stride].</summary>
internal readonly unsafe struct Strip<T>(T* re, T* im, nint stride)
    where T : unmanaged
{
    public readonly T* Re = re, Im = im;
    public readonly nint Stride = stride;

    /// <summary>Swapping the parts of both input and output turns a forward transform into an inverse one.</summary>
    public Strip<T> Swapped => new(Im, Re, Stride);

    /// <summary>Consecutive elements, each a vector of real parts and then a vector of imaginary parts.</summary>
    public static Strip<T> Packed(T* memory, int lanes) => new(memory, memory + lanes, 2 * lanes);
}
