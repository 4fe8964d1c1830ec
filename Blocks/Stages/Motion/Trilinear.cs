using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CovFlow.Stages;

/// <summary>
/// Reads grids at the positions of a chunk's objects, trilinearly. It lives as long as the scratch memory that it is given.
/// </summary>
/// <remarks>A grid must have one layer of its ghosts filled.</remarks>
internal readonly unsafe struct Trilinear
{
    private readonly float* table;
    private readonly int count, stride;

    private Trilinear(float* table, int count, int stride)
    {
        this.table = table;
        (this.count, this.stride) = (count, stride);
    }

    [MethodImpl(Jit.Kernel)]
    public static Trilinear At<V>(in ObjectChunk chunk, Box box, in Worker.ScratchScope scratch)
        where V : unmanaged, ILanes<V, float>
    {
        int stride = Padding.ToVectors(chunk.Count);
        float* table = scratch.Take<float>(6 * stride);
        V scale = V.Of(1 / box.Spacing);
        for (int axis = 0; axis < 3; axis++)
        {
            float* positions = chunk.Along(axis);
            V last = V.Of(box.Shape[axis] - 1);
            for (int i = 0; i < chunk.Count; i += V.Count)
            {
                V place = V.Load(positions + i) * scale, node = V.Min(V.Floor(place), last);
                V.Store(table + (2 * axis * stride) + i, V.ToWords(node));
                V.Store(table + (((2 * axis) + 1) * stride) + i, place - node);
            }
        }

        return new(table, chunk.Count, stride);
    }

    /// <summary>Reads several grids of one shape into rows of values a stride apart. Two share each register.</summary>
    public void Read(ReadOnlySpan<Grid<float>> grids, float* values, int valueStride)
    {
        for (int i = 0; i < grids.Length; i += 2)
        {
            if (i + 1 < grids.Length)
                ReadPair(grids[i], grids[i + 1], values + (i * valueStride), values + ((i + 1) * valueStride));
            else
                Read(grids[i], values + (i * valueStride));
        }
    }

    [MethodImpl(Jit.Kernel)]
    private void ReadPair(Grid<float> first, Grid<float> second, float* firstValues, float* secondValues)
    {
        float* origin = first.Row(0, 0), fx = table + stride, fy = table + (3 * stride), fz = table + (5 * stride);
        int* ix = (int*)table, iy = ix + (2 * stride), iz = ix + (4 * stride);
        nint plane = first.PlaneStride, row = first.RowStride, other = (nint)(second.Row(0, 0) - origin), later = 3 * row;
        for (nint i = 0, total = count; i < total; i++)
        {
            float* cell = origin + (ix[i] * plane) + (iy[i] * row) + iz[i];

            // Objects come in order of y. These rows are new to the cache, and are wanted soon.
            Prefetcher.FetchPair(cell + later + plane, other);
            Vector128<float> x = Vector128.Create(fx[i]), near = Between(Both(cell, other), Both(cell + plane, other), x);
            Vector128<float> far = Between(Both(cell + row, other), Both(cell + plane + row, other), x);
            Vector128<float> line = Between(near, far, Vector128.Create(fy[i]));
            Vector128<float> value = Between(line, Vector128.Shuffle(line, Vector128.Create(1, 1, 3, 3)), Vector128.Create(fz[i]));
            firstValues[i] = value[0];
            secondValues[i] = value[2];
        }

        [MethodImpl(Jit.Inline)]
        static Vector128<float> Both(float* cell, nint other) => Vector128.Create(*(double*)cell, *(double*)(cell + other)).AsSingle();
    }

    [MethodImpl(Jit.Kernel)]
    public void Read(Grid<float> grid, float* values)
    {
        float* origin = grid.Row(0, 0), fx = table + stride, fy = table + (3 * stride), fz = table + (5 * stride);
        int* ix = (int*)table, iy = ix + (2 * stride), iz = ix + (4 * stride);
        nint plane = grid.PlaneStride, row = grid.RowStride;
        for (nint i = 0; i < count; i++)
        {
            // Four cells along z are loaded from each row, of which two are used.
            float* cell = origin + (ix[i] * plane) + (iy[i] * row) + iz[i];
            Vector128<float> x = Vector128.Create(fx[i]), near = Between(Vector128.Load(cell), Vector128.Load(cell + plane), x);
            Vector128<float> far = Between(Vector128.Load(cell + row), Vector128.Load(cell + plane + row), x);
            Vector128<float> line = Between(near, far, Vector128.Create(fy[i]));
            values[i] = float.MultiplyAddEstimate(line[1] - line[0], fz[i], line[0]);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static Vector128<float> Between(Vector128<float> from, Vector128<float> to, Vector128<float> share) =>
        Vector128.MultiplyAddEstimate(to - from, share, from);
}
