using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace CovFlow.Numerics;

internal delegate void OctantRowAction(int x, int z, Span<double> row);

internal delegate double OctantRowSum(int x, int z, Span<double> row);

/// <summary>A float64 function on a periodic grid that is even along each axis, so that indices 0 … N/2 hold all of it.</summary>
/// <remarks>Rows run along y, as those of a grid's modes do.</remarks>
internal sealed unsafe class Octant : IDisposable
{
    private readonly NativeBuffer buffer;
    private readonly bool ownsBuffer;
    private readonly double* data;

    public Octant(GridShape shape)
        : this(shape, new NativeBuffer(BytesFor(shape))) => ownsBuffer = true;

    /// <summary>A view of memory that belongs to someone else.</summary>
    public Octant(GridShape shape, NativeBuffer memory)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(memory.Bytes, BytesFor(shape));
        Shape = shape;
        RowStride = Padding.ToVectors(Y.Extent);
        buffer = memory;
        data = buffer.As<double>();
    }

    /// <summary>That of the whole grid.</summary>
    public GridShape Shape { get; }

    public GridAxis X => new(Shape.X);

    public GridAxis Y => new(Shape.Y);

    public GridAxis Z => new(Shape.Z);

    public int RowStride { get; }

    public nint PlaneStride => ((nint)Z.Extent * RowStride) + 8;

    public double Cells => Shape.Cells;

    public ref double this[int x, int y, int z] => ref Pointer(x, z)[y];

    public static long BytesFor(GridShape shape) =>
        ((shape.X / 2) + 1) * ((((shape.Z / 2) + 1L) * Padding.ToVectors((shape.Y / 2) + 1)) + 8) * sizeof(double);

    /// <summary>The value at any indices.</summary>
    public double Folded(int x, int y, int z) => this[X.Fold(x), Y.Fold(y), Z.Fold(z)];

    /// <summary>How many points of the whole grid a stored one stands for.</summary>
    public int Copies(int x, int y, int z) => X.Copies(x) * Y.Copies(y) * Z.Copies(z);

    [MethodImpl(Jit.Inline)]
    public double* Pointer(int x, int z) => data + (x * PlaneStride) + ((nint)z * RowStride);

    public Span<double> Row(int x, int z) => new(Pointer(x, z), Y.Extent);

    public Span<double> PaddedRow(int x, int z) => new(Pointer(x, z), RowStride);

    public void ForRows(Team team, OctantRowAction action) => team.For(X.Extent, (x, _) =>
    {
        for (int z = 0; z < Z.Extent; z++)
            action(x, z, Row(x, z));
    });

    /// <summary>Adds up one term a row, weighted by the number of rows of the whole grid that it stands for.</summary>
    public double SumRows(Team team, OctantRowSum term) => team.Sum(X.Extent, (x, _) =>
    {
        double sum = 0;
        for (int z = 0; z < Z.Extent; z++)
            sum += X.Copies(x) * Z.Copies(z) * term(x, z, Row(x, z));
        return sum;
    });

    /// <summary>The greatest of one number a row.</summary>
    public double MaxRows(Team team, OctantRowSum term)
    {
        double[] greatest = new double[X.Extent];
        team.For(X.Extent, (x, _) => greatest[x] = Enumerable.Range(0, Z.Extent).Max(z => term(x, z, Row(x, z))));
        return greatest.Max();
    }

    /// <summary>The sum over the whole grid.</summary>
    public double Sum(Team team) => SumRows(team, (_, _, row) => (2 * TensorPrimitives.Sum<double>(row)) - row[0] - row[^1]);

    public void Scale(double factor, Team team) => ForRows(team, (_, _, row) => TensorPrimitives.Multiply(row, factor, row));

    /// <summary>Multiplies by f(x) g(y) h(z).</summary>
    public void MultiplyByAxes(double[][] factors, Team team) => ForRows(team, (x, z, row) =>
    {
        TensorPrimitives.Multiply(row, factors[1].AsSpan(0, row.Length), row);
        TensorPrimitives.Multiply(row, factors[0][x] * factors[2][z], row);
    });

    public void CopyFrom(Octant source, Team team) => ForRows(team, (x, z, row) => source.Row(x, z).CopyTo(row));

    public Octant Clone(Team team)
    {
        var copy = new Octant(Shape);
        copy.CopyFrom(this, team);
        return copy;
    }

    public void Dispose()
    {
        if (ownsBuffer)
            buffer.Dispose();
    }
}
