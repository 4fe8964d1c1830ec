using System.Numerics.Tensors;

namespace CovFlow.Numerics;

internal delegate void OctantRowAction(int x, int z, Span<double> row);

internal delegate double OctantRowSum(int x, int z, Span<double> row);

/// <summary>A float64 function on a periodic N³ grid that is even along each axis, so that indices 0 … N/2 hold all of it.</summary>
/// <remarks>Rows run along y, as those of a grid's modes do.</remarks>
internal sealed unsafe class Octant : IDisposable
{
    private readonly NativeBuffer buffer;
    private readonly bool ownsBuffer;
    private readonly double* data;

    public Octant(int size)
        : this(size, new NativeBuffer(BytesFor(size))) => ownsBuffer = true;

    /// <summary>A view of memory that belongs to someone else.</summary>
    public Octant(int size, NativeBuffer memory)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(memory.Bytes, BytesFor(size));
        Size = size;
        Extent = (size / 2) + 1;
        RowStride = Padding.ToVectors(Extent);
        buffer = memory;
        data = buffer.As<double>();
    }

    /// <summary>N, the side of the whole grid.</summary>
    public int Size { get; }

    /// <summary>N/2 + 1, the side of what is stored.</summary>
    public int Extent { get; }

    public int RowStride { get; }

    public nint PlaneStride => ((nint)Extent * RowStride) + 8;

    public double Cells => (double)Size * Size * Size;

    public ref double this[int x, int y, int z] => ref Pointer(x, z)[y];

    public static long BytesFor(int size) =>
        ((size / 2) + 1) * ((((size / 2) + 1L) * Padding.ToVectors((size / 2) + 1)) + 8) * sizeof(double);

    /// <summary>The stored index of any index along an axis.</summary>
    public int Fold(int index)
    {
        int wrapped = Math.Abs(index) % Size;
        return Math.Min(wrapped, Size - wrapped);
    }

    /// <summary>How many indices of the whole axis a stored one stands for.</summary>
    public int Copies(int index) => index == 0 || index == Extent - 1 ? 1 : 2;

    public double* Pointer(int x, int z) => data + (x * PlaneStride) + ((nint)z * RowStride);

    public Span<double> Row(int x, int z) => new(Pointer(x, z), Extent);

    public Span<double> PaddedRow(int x, int z) => new(Pointer(x, z), RowStride);

    public void ForRows(Team team, OctantRowAction action) => team.For(Extent, (x, _) =>
    {
        for (int z = 0; z < Extent; z++)
            action(x, z, Row(x, z));
    });

    /// <summary>Adds up one term a row, weighted by the number of rows of the whole grid that it stands for.</summary>
    public double SumRows(Team team, OctantRowSum term) => team.Sum(Extent, (x, _) =>
    {
        double sum = 0;
        for (int z = 0; z < Extent; z++)
            sum += Copies(x) * Copies(z) * term(x, z, Row(x, z));
        return sum;
    });

    /// <summary>The greatest of one number a row.</summary>
    public double MaxRows(Team team, OctantRowSum term)
    {
        double[] greatest = new double[Extent];
        team.For(Extent, (x, _) => greatest[x] = Enumerable.Range(0, Extent).Max(z => term(x, z, Row(x, z))));
        return greatest.Max();
    }

    /// <summary>The sum over the whole grid.</summary>
    public double Sum(Team team) => SumRows(team, (_, _, row) => (2 * TensorPrimitives.Sum<double>(row)) - row[0] - row[^1]);

    public void Scale(double factor, Team team) => ForRows(team, (_, _, row) => TensorPrimitives.Multiply(row, factor, row));

    /// <summary>Multiplies by f(x) f(y) f(z).</summary>
    public void MultiplyByAxes(double[] factors, Team team) => ForRows(team, (x, z, row) =>
    {
        TensorPrimitives.Multiply(row, factors, row);
        TensorPrimitives.Multiply(row, factors[x] * factors[z], row);
    });

    public void CopyFrom(Octant source, Team team) => ForRows(team, (x, z, row) => source.Row(x, z).CopyTo(row));

    public Octant Clone(Team team)
    {
        var copy = new Octant(Size);
        copy.CopyFrom(this, team);
        return copy;
    }

    public void Dispose()
    {
        if (ownsBuffer)
            buffer.Dispose();
    }
}
