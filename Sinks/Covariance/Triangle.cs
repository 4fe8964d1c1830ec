using System.Numerics.Tensors;

namespace CovFlow.Sinks;

/// <summary>Triangular matrices as arrays of rows, and the one operation that all the covariance arithmetic is built from.</summary>
internal static class Triangle
{
    /// <summary>Rows that are worked on together: 16 rows of 3,000 bins take 384 kB, which stays in the level-2 cache.</summary>
    public const int BlockRows = 16;

    /// <summary>Zeros, with columns 0 … i in row i.</summary>
    public static double[][] Lower(int size) => [.. Enumerable.Range(1, size).Select(length => new double[length])];

    /// <summary>target += factor · source, over the length of the target.</summary>
    /// <remarks>No sum runs across lanes and nothing is fused, so the result is the same at any vector width or alignment.</remarks>
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source) =>
        TensorPrimitives.MultiplyAdd(source[..target.Length], factor, target, target);
}
