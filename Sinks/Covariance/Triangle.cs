using System.Numerics.Tensors;

namespace CovFlow.Sinks;

/// <summary>The lower triangle of a symmetric matrix, row after row in one array.</summary>
internal sealed class Triangle
{
    /// <summary>The largest size whose elements one array can hold.</summary>
    public const int LargestSize = 65_535;

    private readonly double[] elements;

    /// <summary>Zeros.</summary>
    public Triangle(int size) : this(size, new double[StartOf(size)])
    {
    }

    private Triangle(int size, double[] elements) => (Size, this.elements) = (size, elements);

    public int Size { get; }

    public Span<double> Elements => elements.AsSpan(0, StartOf(Size));

    /// <summary>For j ≤ i.</summary>
    public ref double this[int i, int j] => ref elements[StartOf(i) + j];

    public static double BytesOf(double size) => sizeof(double) * size * (size + 1) / 2;

    /// <summary>target += factor · source, over the length of the target.</summary>
    /// <remarks>No sum runs across lanes and nothing is fused, so the result is the same at any vector width or alignment.</remarks>
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source) =>
        TensorPrimitives.MultiplyAdd(source[..target.Length], factor, target, target);

    /// <summary>Columns 0 … i.</summary>
    public Span<double> Row(int i) => elements.AsSpan(StartOf(i), i + 1);

    /// <summary>Zeros of this size or less, in the same memory.</summary>
    public Triangle Reuse(int size)
    {
        var reused = new Triangle(size, elements);
        reused.Elements.Clear();
        return reused;
    }

    private static int StartOf(int row) => checked((int)((long)row * (row + 1) / 2));
}
