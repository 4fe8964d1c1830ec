namespace CovFlow.Numerics;

/// <summary>A periodic grid of reals or, in the same memory, their Fourier modes.</summary>
/// <remarks>
/// Reals: <c>Row(x, y)[z]</c>. Modes: <c>ModeRow(kx, kz)[ky]</c> is the real part and <c>[Half + ky]</c> the imaginary, for
/// 0 ≤ ky ≤ N/2. Rows are padded to whole vectors, and each axis has <see cref="Ghosts"/> cells past its end. Padding holds anything.
/// </remarks>
internal sealed unsafe class Grid<T> : IDisposable
    where T : unmanaged
{
    /// <summary>Room for an assignment kernel to spill past the edge without wrapping.</summary>
    public const int Ghosts = 3;

    private readonly NativeBuffer buffer;
    private readonly bool ownsBuffer;
    private readonly T* data;

    public Grid(GridShape shape)
        : this(shape, new NativeBuffer(BytesFor(shape))) => ownsBuffer = true;

    /// <summary>A view of memory that belongs to someone else.</summary>
    /// <param name="ghosts">At least <see cref="Ghosts"/>; more for a wider stencil.</param>
    public Grid(GridShape shape, NativeBuffer memory, int ghosts = Ghosts)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(memory.Bytes, BytesFor(shape, ghosts));
        Shape = shape;
        Half = HalfFor(shape.Y, ghosts);
        RowStride = 2 * HalfFor(shape.Z, ghosts);
        PlaneStride = (nint)PlaneStrideFor(shape, ghosts);
        buffer = memory;
        data = memory.As<T>();
    }

    public GridShape Shape { get; }

    public GridAxis X => new(Shape.X);

    public GridAxis Y => new(Shape.Y);

    public GridAxis Z => new(Shape.Z);

    /// <summary>Half a row of modes: the distance from a mode's real part to its imaginary part.</summary>
    public int Half { get; }

    public nint RowStride { get; }

    public nint ModeStride => 2 * Half;

    public nint PlaneStride { get; }

    public long Cells => Shape.Cells;

    public ref T this[int x, int y, int z] => ref Row(x, y)[z];

    public static int HalfFor(int size, int ghosts = Ghosts) => Padding.ToVectors((size + ghosts + 1) / 2);

    public static long BytesFor(GridShape shape, int ghosts = Ghosts) => (shape.X + ghosts) * PlaneStrideFor(shape, ghosts) * sizeof(T);

    public T* Row(int x, int y) => data + (x * PlaneStride) + (y * RowStride);

    public T* ModeRow(int kx, int kz) => data + (kx * PlaneStride) + (kz * ModeStride);

    public Span<T> Reals(int x, int y) => new(Row(x, y), Shape.Z);

    public void Clear(Team team) => team.For(Shape.X + Ghosts, (x, _) => Plane(x).Clear());

    public void CopyTo(Grid<T> other, Team team) => team.For(Shape.X, (x, _) => Plane(x).CopyTo(other.Plane(x)));

    /// <summary>Copies the first cells of each axis past its end, so that a stencil of that further reach never has to wrap.</summary>
    public void FillGhosts(int depth, Team team) => team.For(Shape.X, (x, _) => FillGhostsOf(x, depth));

    /// <summary>The same for one plane.</summary>
    public void FillGhostsOf(int x, int depth)
    {
        for (int y = 0; y < Shape.Y; y++)
        {
            T* row = Row(x, y);
            for (int z = 0; z < depth; z++)
                row[Shape.Z + z] = row[z];
        }

        int rows = depth * (int)RowStride;
        new Span<T>(Row(x, 0), rows).CopyTo(new Span<T>(Row(x, Shape.Y), rows));
        if (x < depth)
            Plane(x).CopyTo(Plane(x + Shape.X));
    }

    public void Dispose()
    {
        if (ownsBuffer)
            buffer.Dispose();
    }

    // The extra vector makes the stride an odd number of cache lines, so that a walk along x visits every cache set.
    private static long PlaneStrideFor(GridShape shape, int ghosts)
    {
        long reals = (shape.Y + ghosts) * 2L * HalfFor(shape.Z, ghosts), modes = shape.Z * 2L * HalfFor(shape.Y, ghosts);
        return Math.Max(reals, modes) + (64 / sizeof(T));
    }

    private Span<T> Plane(int x) => new(Row(x, 0), (int)PlaneStride);
}
