using System.Runtime.CompilerServices;
using CovFlow.Numerics;

namespace CovFlow.Sinks;

/// <summary>Adds outer products to a triangle, Tᵢⱼ += (w xᵢ) xⱼ, in batches, so that T passes through the cache once a batch.</summary>
/// <remarks>
/// Each element gets its terms in order and nothing is fused, so the bytes do not depend on batches, threads or vector width.
/// </remarks>
internal sealed unsafe class OuterProducts(Triangle target, Team? team = null) : ILaneWork<double>
{
    /// <summary>The products in a batch.</summary>
    public const int Depth = 64;

    // A patch of 4 rows by 2 registers stays in registers for a whole batch. 256 columns of a batch, 128 kB, stay in the level-2 cache.
    private const int PatchRows = 4, TileColumns = 16, ColumnsAPass = 256, RowsAnItem = 128;

    // w x and x, each as [tile][product][column in the tile], so that a patch reads them in sequence.
    private readonly double[] scaled = new double[BatchLength(target.Size)], plain = new double[BatchLength(target.Size)];
    private int waiting;

    public static double BytesOf(double size) => 2 * sizeof(double) * Depth * size;

    /// <summary>The target has it once <see cref="Flush"/> is called, or sooner.</summary>
    public void Add(double weight, ReadOnlySpan<double> vector)
    {
        for (int i = 0; i < target.Size; i++)
        {
            int place = PlaceOf(i) + (waiting * TileColumns);
            scaled[place] = weight * vector[i];
            plain[place] = vector[i];
        }

        if (++waiting == Depth)
            Flush();
    }

    public void Flush()
    {
        if (waiting == 0)
            return;
        using Team? own = team is null ? new Team(1) : null;
        (team ?? own!).For((target.Size + RowsAnItem - 1) / RowsAnItem, this);
        waiting = 0;
    }

    [MethodImpl(Jit.Kernel)]
    public void Run<V>(int item, Worker worker)
        where V : unmanaged, ILanes<V, double>
    {
        // The longest rows go first, so that the threads end together.
        int firstRow = (((target.Size - 1) / RowsAnItem) - item) * RowsAnItem;
        int endRow = Math.Min(target.Size, firstRow + RowsAnItem);
        int width = 2 * V.Count;
        double* edge = stackalloc double[PatchRows * TileColumns];
        fixed (double* left = scaled, right = plain, elements = target.Elements)
        {
            for (int pass = 0; pass < endRow; pass += ColumnsAPass)
            {
                for (int i = firstRow; i < endRow; i += PatchRows)
                {
                    double* row = elements + ((long)i * (i + 1) / 2);
                    int endColumn = Math.Min(pass + ColumnsAPass, i + PatchRows);
                    for (int j = pass; j < endColumn; j += width)
                    {
                        bool isWhole = j + width <= i + 1 && i + PatchRows <= endRow;
                        if (isWhole)
                        {
                            AddToPatch<V>(row + j, i + 1, 1, left + PlaceOf(i), right + PlaceOf(j), waiting);
                            continue;
                        }

                        CopyEdge(i, j, width, edge, toTarget: false);
                        AddToPatch<V>(edge, TileColumns, 0, left + PlaceOf(i), right + PlaceOf(j), waiting);
                        CopyEdge(i, j, width, edge, toTarget: true);
                    }
                }
            }
        }
    }

    private static int BatchLength(int size) => (size + TileColumns - 1) / TileColumns * TileColumns * Depth;

    [MethodImpl(Jit.Inline)]
    private static int PlaceOf(int column) => (column / TileColumns * TileColumns * Depth) + (column % TileColumns);

    /// <param name="stride">From the first row to the second. Each later step is longer by <paramref name="growth"/>.</param>
    [MethodImpl(Jit.Kernel)]
    private static void AddToPatch<V>(double* row0, int stride, int growth, double* left, double* right, int products)
        where V : unmanaged, ILanes<V, double>
    {
        double* row1 = row0 + stride, row2 = row1 + stride + growth, row3 = row2 + stride + (2 * growth);
        V low0 = V.Load(row0), high0 = V.Load(row0 + V.Count), low1 = V.Load(row1), high1 = V.Load(row1 + V.Count);
        V low2 = V.Load(row2), high2 = V.Load(row2 + V.Count), low3 = V.Load(row3), high3 = V.Load(row3 + V.Count);
        for (int product = 0; product < products; product++, left += TileColumns, right += TileColumns)
        {
            V low = V.Load(right), high = V.Load(right + V.Count);
            V factor = V.Broadcast(left);
            low0 += factor * low;
            high0 += factor * high;
            factor = V.Broadcast(left + 1);
            low1 += factor * low;
            high1 += factor * high;
            factor = V.Broadcast(left + 2);
            low2 += factor * low;
            high2 += factor * high;
            factor = V.Broadcast(left + 3);
            low3 += factor * low;
            high3 += factor * high;
        }

        V.Store(row0, low0);
        V.Store(row0 + V.Count, high0);
        V.Store(row1, low1);
        V.Store(row1 + V.Count, high1);
        V.Store(row2, low2);
        V.Store(row2 + V.Count, high2);
        V.Store(row3, low3);
        V.Store(row3 + V.Count, high3);
    }

    /// <summary>A patch that crosses the diagonal or the last row is worked on in a copy.</summary>
    private void CopyEdge(int firstRow, int firstColumn, int width, double* edge, bool toTarget)
    {
        for (int i = Math.Max(firstRow, firstColumn); i < Math.Min(firstRow + PatchRows, target.Size); i++)
        {
            Span<double> part = target.Row(i).Slice(firstColumn, Math.Min(width, i + 1 - firstColumn));
            var copy = new Span<double>(edge + ((i - firstRow) * TileColumns), part.Length);
            if (toTarget)
                copy.CopyTo(part);
            else
                part.CopyTo(copy);
        }
    }
}
