using System.Numerics;
using System.Runtime.CompilerServices;

namespace CovFlow.Numerics;

/// <summary>One plane x of a grid, or memory with the same layout.</summary>
internal readonly unsafe struct Plane<T>(T* first, nint rowStride, int half)
    where T : unmanaged
{
    public readonly T* First = first;
    public readonly nint RowStride = rowStride;

    /// <inheritdoc cref="Grid{T}.Half"/>
    public readonly int Half = half;

    public static Plane<T> Of(Grid<T> grid, int x) => new(grid.Row(x, 0), grid.RowStride, grid.Half);
}

/// <summary>The transforms along y and z of one plane, while it is in cache. Source and destination may be the same.</summary>
/// <remarks>The real transform runs along y, where lines lie side by side, so one transpose is enough, and it is never undone.</remarks>
internal sealed unsafe class PlaneFft<T>(GridShape shape)
    where T : unmanaged, INumberBase<T>
{
    private readonly RealLineFft<T> alongY = new(shape.Y, inFewestPasses: !shape.IsCube);
    private readonly LineFft<T> alongZ = new(shape.Z, inFewestPasses: !shape.IsCube);
    private readonly int workLength = LineFft<T>.WorkLengthFor(Math.Max(shape.Y, shape.Z));

    /// <param name="columns">How many values of ky, from 0, are wanted.</param>
    [MethodImpl(Jit.Kernel)]
    public void Forward<V>(Plane<T> reals, Plane<T> modes, int columns, Worker worker, ref Prefetcher ahead)
        where V : unmanaged, ILanes<V, T>
    {
        using var scratch = worker.Scratch();
        nint half = modes.Half, stride = 2 * half;
        T* plane = scratch.Take<T>(Padding.ToVectors(shape.Z) * stride), work = scratch.Take<T>(workLength);
        T* line = scratch.TakeCleared<T>((int)stride * V.Count);
        for (int z = 0; z < shape.Z; z += V.Count)
        {
            alongY.Forward<V>(reals.First + z, reals.RowStride, line, work, ref ahead);
            for (int ky = 0; ky < columns; ky += V.Count)
            {
                T* from = line + (ky * 2 * V.Count), to = plane + (z * stride) + ky;
                V.Transpose(from, 2 * V.Count, to, stride);
                V.Transpose(from + V.Count, 2 * V.Count, to + half, stride);
            }
        }

        for (int ky = 0; ky < columns; ky += V.Count)
        {
            T* to = modes.First + ky;
            alongZ.Transform<V>(new(plane + ky, plane + ky + half, stride), new(to, to + half, stride), work, ref ahead);
        }
    }

    /// <param name="columns">A promise that the modes from this ky on are zero.</param>
    /// <param name="byKy">With <paramref name="byKz"/>: real factors for the modes, by index; null for none.</param>
    [MethodImpl(Jit.Kernel)]
    public void Inverse<V>(Plane<T> modes, Plane<T> reals, int columns, Worker worker, ref Prefetcher ahead, T* byKy = null, T* byKz = null)
        where V : unmanaged, ILanes<V, T>
    {
        using var scratch = worker.Scratch();
        nint half = modes.Half, stride = 2 * half;
        T* plane = scratch.Take<T>(Padding.ToVectors(shape.Z) * stride), work = scratch.Take<T>(workLength);
        T* line = scratch.Take<T>(Math.Max(stride * V.Count, workLength));
        for (int ky = 0; ky < columns; ky += V.Count)
        {
            var source = new Strip<T>(modes.First + ky, modes.First + ky + half, stride);
            if (byKy != null)
                source = Multiplied(source, V.Load(byKy + ky), byKz, line);
            alongZ.Transform<V>(source.Swapped, new(plane + ky + half, plane + ky, stride), work, ref ahead);
        }

        for (int z = 0; z < shape.Z; z += V.Count)
        {
            int ky = 0;
            for (; ky < columns; ky += V.Count)
            {
                T* from = plane + (z * stride) + ky, to = line + (ky * 2 * V.Count);
                V.Transpose(from, stride, to, 2 * V.Count);
                V.Transpose(from + half, stride, to + V.Count, 2 * V.Count);
            }

            new Span<T>(line + (ky * 2 * V.Count), Math.Max(0, (shape.Y / 2) + 1 - ky) * 2 * V.Count).Clear();
            alongY.Inverse<V>(line, reals.First + z, reals.RowStride, work, ref ahead);
        }
    }

    [MethodImpl(Jit.Kernel)]
    private Strip<T> Multiplied<V>(Strip<T> source, V byKy, T* byKz, T* packed)
        where V : unmanaged, ILanes<V, T>
    {
        T* re = source.Re, im = source.Im, to = packed;
        for (int kz = 0, count = shape.Z; kz < count; kz++, re += source.Stride, im += source.Stride, to += 2 * V.Count)
        {
            V factor = byKy * V.Broadcast(byKz + kz);
            V.Store(to, factor * V.Load(re));
            V.Store(to + V.Count, factor * V.Load(im));
        }

        return Strip<T>.Packed(packed, V.Count);
    }
}
