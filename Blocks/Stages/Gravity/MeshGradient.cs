using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

using Floats = System.Runtime.Intrinsics.Vector128<float>;

namespace CovFlow.Stages;

/// <summary>12h ∇φ at a row of particles, in four-point differences read cloud-in-cell. It lives as long as its scratch memory.</summary>
/// <remarks>
/// Only the sums over the mesh's rows are made a particle at a time. They leave a record for each, and the rest is done across lanes.
/// </remarks>
internal readonly unsafe struct MeshGradient(Grid<float> potential, int count, in Worker.ScratchScope scratch)
{
    /// <summary>The stencil is six nodes wide, and starts two before the particle's cell.</summary>
    public const int Ghosts = 5, Behind = 2;

    /// <summary>
    /// A record holds φ on the line through the particle, from node −2 along z and from node 0, and then for x and for y the
    /// differences at the cell's two ends, each for its two ends along z.
    /// </summary>
    private const int Early = 0, Late = 4, AlongX = 8, AlongY = 12, RecordLength = 16;

    private readonly float* records = scratch.TakeCleared<float>(RecordLength * Padding.ToVectors(count));
    private readonly float* columns = scratch.Take<float>(RecordLength * Padding.MaxLanes);

    /// <summary>Writes the three components, a stride apart.</summary>
    /// <param name="next">The row that follows, whose cells are fetched meanwhile.</param>
    [MethodImpl(Jit.Kernel)]
    public void Read<V>(in MeshCells cells, in MeshCells next, float* gradient, int stride)
        where V : unmanaged, ILanes<V, float>
    {
        SumRows(cells, next);
        float* early = columns + (Early * V.Count), late = columns + (Late * V.Count);
        for (int i = 0; i < count; i += V.Count)
        {
            for (int field = 0; field < RecordLength; field += V.Count)
                V.Transpose(records + (i * RecordLength) + field, RecordLength, columns + (field * V.Count), V.Count);

            V x = V.Load(cells.Fractions(0) + i), y = V.Load(cells.Fractions(1) + i), z = V.Load(cells.Fractions(2) + i);
            V.Store(gradient + i, Bilinear(columns + (AlongX * V.Count), x, z));
            V.Store(gradient + stride + i, Bilinear(columns + (AlongY * V.Count), y, z));

            V before = V.Load(early + V.Count), after = V.Load(late + (2 * V.Count));
            V atLow = V.MulAdd(V.Load(late + V.Count) - before, V.Of(8), V.Load(early) - after);
            V atHigh = V.MulAdd(after - V.Load(late), V.Of(8), before - V.Load(late + (3 * V.Count)));
            V.Store(gradient + (2 * stride) + i, V.MulAdd(atHigh - atLow, z, atLow));
        }
    }

    [MethodImpl(Jit.Inline)]
    private static V Bilinear<V>(float* corners, V share, V shareAlongZ)
        where V : unmanaged, ILanes<V, float>
    {
        V low = V.MulAdd(V.Load(corners + (2 * V.Count)) - V.Load(corners), share, V.Load(corners));
        V high = V.MulAdd(V.Load(corners + (3 * V.Count)) - V.Load(corners + V.Count), share, V.Load(corners + V.Count));
        return V.MulAdd(high - low, shareAlongZ, low);
    }

    /// <summary>The weighted sum of four nodes along z, and of the four a step further on.</summary>
    [MethodImpl(Jit.Inline)]
    private static Floats Mix(float* nodes, nint step, Floats near, Floats far)
    {
        Floats first = near * Vector128.Load(nodes);
        return Vector128.MultiplyAddEstimate(far, Vector128.Load(nodes + step), first);
    }

    /// <summary>Stores 12h φ′ at the middle one of five nodes, for the first two places along z.</summary>
    [MethodImpl(Jit.Inline)]
    private static void StoreDifference(float* pair, Floats farBefore, Floats before, Floats after, Floats farAfter) =>
        *(double*)pair = Vector128.MultiplyAddEstimate(after - before, Vector128.Create(8f), farBefore - farAfter).AsDouble().ToScalar();

    /// <summary>Asks for the far ends of a stencil along x and y. Earlier particles have brought in most of the rest.</summary>
    [MethodImpl(Jit.Inline)]
    private static void FetchFarRows(float* cell, nint plane, nint row)
    {
        Prefetcher.FetchPair(cell + (2 * plane), row);
        Prefetcher.FetchPair(cell + (3 * plane), row);
        Prefetcher.FetchPair(cell + (2 * row), plane);
        Prefetcher.FetchPair(cell + (3 * row), plane);
    }

    [MethodImpl(Jit.Kernel)]
    private void SumRows(in MeshCells cells, in MeshCells next)
    {
        float* origin = potential.Row(Behind, Behind) + Behind, record = records;
        nint plane = potential.PlaneStride, row = potential.RowStride, toNext = (nint)(next.Nodes(0) - cells.Nodes(0));
        Floats one = Vector128.Create(1f);
        for (int* node = cells.Nodes(0), end = node + count; node < end; node++, record += RecordLength)
        {
            float* cell = origin + MeshCells.Offset(node, plane, row);
            Floats farX = MeshCells.Fraction(node, 0), nearX = one - farX;
            Floats farY = MeshCells.Fraction(node, 1), nearY = one - farY;

            FetchFarRows(origin + MeshCells.Offset(node + toNext, plane, row), plane, row);

            Floats before = Mix(cell - plane, row, nearY, farY), low = Mix(cell, row, nearY, farY);
            Floats high = Mix(cell + plane, row, nearY, farY), after = Mix(cell + (2 * plane), row, nearY, farY);
            StoreDifference(record + AlongX, Mix(cell - (2 * plane), row, nearY, farY), before, high, after);
            StoreDifference(record + AlongX + 2, before, low, after, Mix(cell + (3 * plane), row, nearY, farY));
            Vector128.MultiplyAddEstimate(farX, high, nearX * low).Store(record + Late);

            (low, high) = (Mix(cell - 2, row, nearY, farY), Mix(cell + plane - 2, row, nearY, farY));
            Vector128.MultiplyAddEstimate(farX, high, nearX * low).Store(record + Early);

            (before, low) = (Mix(cell - row, plane, nearX, farX), Mix(cell, plane, nearX, farX));
            (high, after) = (Mix(cell + row, plane, nearX, farX), Mix(cell + (2 * row), plane, nearX, farX));
            StoreDifference(record + AlongY, Mix(cell - (2 * row), plane, nearX, farX), before, high, after);
            StoreDifference(record + AlongY + 2, before, low, after, Mix(cell + (3 * row), plane, nearX, farX));
        }
    }
}
