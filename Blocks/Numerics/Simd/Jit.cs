using System.Runtime.CompilerServices;

namespace CovFlow.Numerics;

/// <summary>Short names for the compiler hints that kernels rest on.</summary>
internal static class Jit
{
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>A hot loop: optimised at its first call, and compiled apart so that it has a whole inlining budget.</summary>
    public const MethodImplOptions Kernel = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;
}
