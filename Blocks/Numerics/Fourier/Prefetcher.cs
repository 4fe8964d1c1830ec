using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace CovFlow.Numerics;

/// <summary>Asks for the next slab of a grid a few cache lines at a time, while the present one is being transformed.</summary>
/// <remarks>
/// The hardware cannot foresee a transform's strides, and a burst of requests would stall. The default value does nothing.
/// </remarks>
internal unsafe struct Prefetcher(void* start, nint runBytes, nint strideBytes, int runs)
{
    private readonly nint runLength = runBytes, stride = strideBytes;
    private byte* next = (byte*)start, runEnd = (byte*)start + runBytes;
    private int runsLeft = runs;

    /// <summary>Asks for one cache line, which need not exist.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Fetch(void* address)
    {
        if (Sse.IsSupported)
            Sse.Prefetch1(address);
    }

    /// <summary>Asks for a cache line, and for that a step further on.</summary>
    [MethodImpl(Jit.Inline)]
    public static void FetchPair(float* address, nint step)
    {
        Fetch(address);
        Fetch(address + step);
    }

    /// <summary>Requests two cache lines.</summary>
    [MethodImpl(Jit.Inline)]
    public void Step()
    {
        if (!Sse.IsSupported || runsLeft == 0)
            return;
        Sse.Prefetch1(next);
        Sse.Prefetch1(next + 64);
        next += 128;
        if (next >= runEnd)
        {
            runEnd += stride;
            next = runEnd - runLength;
            runsLeft--;
        }
    }
}
