namespace CovFlow.Numerics;

/// <summary>A periodic cube of N³ reals or, in the same memory, their Fourier modes.</summary>
/// <remarks>
/// Reals: <c>Row(x, y)[z]</c>. Modes: <c>Row(kx, kz)[ky]</c> is the real part and <c>[Half + ky]</c> the imaginary, for 0 ≤ ky ≤ N/2.
/// Rows are padded to whole vectors, and each axis has <see cref="Ghosts"/> cells past its end. Padding holds arbitrary values.
/// </remarks>
internal sealed unsafe class Grid<T> : IDisposable
    where T : unmanaged
{
    /// <summary>Room for an assignment kernel to spill past the edge without wrapping.</summary>
    public const int Ghosts = 3;

    private readonly NativeBuffer buffer;
    private readonly bool ownsBuffer;
    private readonly T* data;

    public Grid(int size)
        : this(size, new NativeBuffer(BytesFor(size))) => ownsBuffer = true;

    /// <summary>A view of memory that belongs to someone else.</summary>
    /// <param name="ghosts">At least <see cref="Ghosts"/>; more for a wider stencil.</param>
    public Grid(int size, NativeBuffer memory, int ghosts = Ghosts)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(memory.Bytes, BytesFor(size, ghosts));
        Size = size;
        Half = HalfFor(size, ghosts);
        PlaneStride = (nint)PlaneStrideFor(size, ghosts);
        buffer = memory;
        data = memory.As<T>();
    }

    public int Size { get; }

    /// <summary>Half a row: the distance from a mode's real part to its imaginary part.</summary>
    public int Half { get; }

    public nint RowStride => 2 * Half;

    public nint PlaneStride { get; }

    public long Cells => (long)Size * Size * Size;

    public ref T this[int x, int y, int z] => ref Row(x, y)[z];

    public static int HalfFor(int size, int ghosts = Ghosts) => Padding.ToVectors((size + ghosts + 1) / 2);

    public static long BytesFor(int size, int ghosts = Ghosts) => (size + ghosts) * PlaneStrideFor(size, ghosts) * sizeof(T);

    public T* Row(int x, int y) => data + (x * PlaneStride) + (y * RowStride);

    public Span<T> Reals(int x, int y) => new(Row(x, y), Size);

    /// <summary>The signed wavenumber that an index along kx or kz stands for; Nyquist counts as positive.</summary>
    public int Wavenumber(int index) => 2 * index > Size ? index - Size : index;

    public void Clear(Team team) => team.For(Size + Ghosts, (x, _) => new Span<T>(Row(x, 0), (int)PlaneStride).Clear());

    public void CopyTo(Grid<T> other, Team team) =>
        team.For(Size, (x, _) => new Span<T>(Row(x, 0), (int)PlaneStride).CopyTo(new Span<T>(other.Row(x, 0), (int)PlaneStride)));

    /// <summary>Copies the first cells of each axis past its end, so that a stencil of that further reach never has to wrap.</summary>
    public void FillGhosts(int depth, Team team)
    {
        team.For(Size, (x, _) =>
        {
            for (int y = 0; y < Size; y++)
            {
                T* row = Row(x, y);
                for (int z = 0; z < depth; z++)
                    row[Size + z] = row[z];
            }

            Copy(Row(x, 0), Row(x, Size), depth * RowStride);
            if (x < depth)
                Copy(Row(x, 0), Row(x + Size, 0), PlaneStride);
        });

        static void Copy(T* from, T* to, nint count) => new Span<T>(from, (int)count).CopyTo(new Span<T>(to, (int)count));
    }

    public void Dispose()
    {
        if (ownsBuffer)
            buffer.Dispose();
    }

    // The extra vector makes the stride an odd number of cache lines, so that a walk along x visits every cache set.
    private static long PlaneStrideFor(int size, int ghosts) => ((size + ghosts) * 2L * HalfFor(size, ghosts)) + (64 / sizeof(T));
}
