using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace CovFlow.Stages;

/// <summary>
/// Adds objects to a mesh with a B-spline kernel. What spills into the ghost cells is brought back by <see cref="Fold"/>.
/// </summary>
/// <param name="order">1 NGP, 2 CIC, 3 TSC, 4 PCS.</param>
/// <param name="shift">Added to every coordinate, in cells.</param>
internal sealed unsafe class Deposit(Grid<float> mesh, Sides sides, int order, double shift)
{
    /// <summary>
    /// Objects are taken from this many places of a chunk in turn: a load stalls on a recent store that it partly overlaps.
    /// </summary>
    private const int Streams = 4;

    private const int MaxBatch = 2048, Stride = MaxBatch + 16;

    /// <summary>
    /// For each order, the coefficients of 1, f, f², f³ in the weights of its nodes, where f is the way through the first cell.
    /// </summary>
    private static readonly Vector128<float>[][] Polynomials =
    [
        [Vector128.Create(1f, 0, 0, 0), default, default, default],
        [Vector128.Create(1f, 0, 0, 0), Vector128.Create(-1f, 1, 0, 0), default, default],
        [Vector128.Create(1f, 1, 0, 0) / 2, Vector128.Create(-1f, 1, 0, 0), Vector128.Create(1f, -2, 1, 0) / 2, default],
        [
            Vector128.Create(1f, 4, 1, 0) / 6, Vector128.Create(-1f, 0, 1, 0) / 2,
            Vector128.Create(1f, -2, 1, 0) / 2, Vector128.Create(-1f, 3, -3, 1) / 6,
        ],
    ];

    public void Add<V>(in ObjectChunk chunk, Worker worker)
        where V : unmanaged, ILanes<V, float>
    {
        using var scratch = worker.Scratch();
        float* table = scratch.Take<float>(6 * Stride);
        for (int first = 0; first < chunk.Count; first += MaxBatch)
        {
            int count = Math.Min(MaxBatch, chunk.Count - first);
            Locate<V>(0, chunk.X + first, count, table);
            Locate<V>(1, chunk.Y + first, count, table + (2 * Stride));
            Locate<V>(2, chunk.Z + first, count, table + (4 * Stride));
            Spread(table, chunk.Weight == null ? null : chunk.Weight + first, count);
        }
    }

    /// <summary>Adds the ghost cells to the cells that they stand for.</summary>
    public static void Fold(Grid<float> mesh, Team team)
    {
        var (xs, ys, zs) = mesh.Shape;
        int plane = (ys + Grid<float>.Ghosts) * (int)mesh.RowStride;
        team.For(xs, (x, _) =>
        {
            if (x < Grid<float>.Ghosts)
                AddTo(mesh.Row(x, 0), mesh.Row(x + xs, 0), plane);
            AddTo(mesh.Row(x, 0), mesh.Row(x, ys), Grid<float>.Ghosts * (int)mesh.RowStride);
            for (int y = 0; y < ys; y++)
            {
                float* row = mesh.Row(x, y);
                for (int z = 0; z < Grid<float>.Ghosts; z++)
                    row[z] += row[zs + z];
            }
        });

        static void AddTo(float* to, float* from, int length) =>
            TensorPrimitives.Add(new Span<float>(to, length), new Span<float>(from, length), new Span<float>(to, length));
    }

    [MethodImpl(Jit.Inline)]
    private static void AddRows(float* cell, nint stride, Vector128<float> weight, Vector128<float> y0, Vector128<float> y1,
        Vector128<float> y2, Vector128<float> y3, int order)
    {
        Vector128.MultiplyAddEstimate(weight, y0, Vector128.Load(cell)).Store(cell);
        if (order > 1)
            Vector128.MultiplyAddEstimate(weight, y1, Vector128.Load(cell + stride)).Store(cell + stride);
        if (order > 2)
            Vector128.MultiplyAddEstimate(weight, y2, Vector128.Load(cell + (2 * stride))).Store(cell + (2 * stride));
        if (order > 3)
            Vector128.MultiplyAddEstimate(weight, y3, Vector128.Load(cell + (3 * stride))).Store(cell + (3 * stride));
    }

    /// <summary>Writes each object's first node along one axis, and one stride further on its way through that cell.</summary>
    [MethodImpl(Jit.Kernel)]
    private void Locate<V>(int axis, float* positions, int count, float* table)
        where V : unmanaged, ILanes<V, float>
    {
        V scale = V.Of(mesh.Shape[axis] / sides[axis]), offset = V.Of(shift + 1 - (order / 2.0)), size = V.Of(mesh.Shape[axis]);
        for (int i = 0; i < count; i += V.Count)
        {
            V place = V.MulAdd(V.Load(positions + i), scale, offset), node = V.Floor(place);
            V.Store(table + i, V.ToWords(LaneMath<V>.Wrap(node, size)));
            V.Store(table + Stride + i, place - node);
        }
    }

    [MethodImpl(Jit.Kernel)]
    private void Spread(float* table, float* weights, int count)
    {
        Vector128<float>[] polynomial = Polynomials[order - 1];
        Vector128<float> c0 = polynomial[0], c1 = polynomial[1], c2 = polynomial[2], c3 = polynomial[3];
        float* origin = mesh.Row(0, 0);
        nint plane = mesh.PlaneStride, row = mesh.RowStride, span = (count + Streams - 1) / Streams;
        int nodes = order;
        for (nint start = 0; start < span; start++)
        {
            for (nint i = start; i < count; i += span)
            {
                int* node = (int*)table + i;
                float* cell = origin + (node[0] * plane) + (node[2 * Stride] * row) + node[4 * Stride];
                Vector128<float> x = Weights(table + Stride + i, c0, c1, c2, c3), y = Weights(table + (3 * Stride) + i, c0, c1, c2, c3);
                Vector128<float> z = Weights(table + (5 * Stride) + i, c0, c1, c2, c3);
                if (Sse.IsSupported)
                {
                    // Objects come in order of y, so these rows are wanted soon.
                    Sse.Prefetch1(cell + (10 * row) + ((start & 1) * plane));
                    Sse.Prefetch1(cell + (10 * row) + (((start & 1) + 2) * plane));
                }

                if (weights != null)
                    z *= weights[i];
                Vector128<float> y0 = z * Lane(y, 0), y1 = z * Lane(y, 1), y2 = z * Lane(y, 2), y3 = z * Lane(y, 3);
                AddRows(cell, row, Lane(x, 0), y0, y1, y2, y3, nodes);
                if (nodes > 1)
                    AddRows(cell + plane, row, Lane(x, 1), y0, y1, y2, y3, nodes);
                if (nodes > 2)
                    AddRows(cell + (2 * plane), row, Lane(x, 2), y0, y1, y2, y3, nodes);
                if (nodes > 3)
                    AddRows(cell + (3 * plane), row, Lane(x, 3), y0, y1, y2, y3, nodes);
            }
        }

        [MethodImpl(Jit.Inline)]
        static Vector128<float> Lane(Vector128<float> values, int lane) => Vector128.Shuffle(values, Vector128.Create(lane));

        [MethodImpl(Jit.Inline)]
        static Vector128<float> Weights(float* fraction, Vector128<float> c0, Vector128<float> c1, Vector128<float> c2, Vector128<float> c3)
        {
            Vector128<float> f = Vector128.Create(*fraction);
            return Vector128.MultiplyAddEstimate(Vector128.MultiplyAddEstimate(Vector128.MultiplyAddEstimate(c3, f, c2), f, c1), f, c0);
        }
    }
}
