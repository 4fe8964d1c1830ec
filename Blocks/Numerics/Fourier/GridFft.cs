using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace CovFlow.Numerics;

/// <summary>
/// The real 3-D Fourier transform, in place. Forward: Σ f(x) e^(−ik·x). Inverse: Σ f(k) e^(+ik·x). Neither divides by N³.
/// </summary>
/// <remarks>
/// Two sweeps of memory: y and z while a plane is in cache, then x. The real transform runs along y, where lines already lie side by
/// side, so one transpose a plane is enough, and it is never undone: see <see cref="Grid{T}"/> for the order of the modes.
/// </remarks>
internal sealed unsafe class GridFft<T>
    where T : unmanaged, INumberBase<T>
{
    private static readonly ConcurrentDictionary<int, GridFft<T>> Plans = new();

    private readonly int size;
    private readonly LineFft<T> complex;
    private readonly RealLineFft<T> real;

    private GridFft(int size)
    {
        this.size = size;
        complex = new LineFft<T>(size);
        real = new RealLineFft<T>(size);
    }

    /// <summary>Transforms the reals of one grid into the modes of another, or of the same.</summary>
    /// <param name="radius">
    /// Only the modes with |k|/k_f up to this are wanted; the others are left undefined, which saves a quarter.
    /// </param>
    public static void Forward(Grid<T> reals, Grid<T> modes, Team team, double radius = double.PositiveInfinity)
    {
        GridFft<T> plan = For(reals.Size);
        team.For(plan.size, new ForwardPlanes(plan, reals, modes, plan.Columns(0, radius), team.Threads));
        team.For(plan.size, new Slabs(plan, modes, radius, Inverse: false, team.Threads));
    }

    /// <param name="radius">A promise that the modes with |k|/k_f above this are zero, which lets their lines be skipped.</param>
    public static void Inverse(Grid<T> grid, Team team, double radius = double.PositiveInfinity)
    {
        GridFft<T> plan = For(grid.Size);
        team.For(plan.size, new Slabs(plan, grid, radius, Inverse: true, team.Threads));
        team.For(plan.size, new InversePlanes(plan, grid, plan.Columns(0, radius), team.Threads));
    }

    /// <summary>Forward, a product with the modes, and inverse, in three sweeps of memory where those would take five.</summary>
    public static void Convolve(Grid<T> grid, IModeFactor<T> factor, Team team)
    {
        GridFft<T> plan = For(grid.Size);
        int columns = plan.Columns(0, double.PositiveInfinity);
        team.For(plan.size, new ForwardPlanes(plan, grid, grid, columns, team.Threads));
        team.For(plan.size, new ConvolvedSlabs(plan, grid, factor, columns, team.Threads));
        team.For(plan.size, new InversePlanes(plan, grid, columns, team.Threads));
    }

    /// <summary>The scratch memory that each thread keeps.</summary>
    public static long ScratchBytes(int size) =>
        (Padding.ToVectors(size) + (4L * Padding.MaxLanes)) * 2 * Grid<T>.HalfFor(size) * sizeof(T);

    private static GridFft<T> For(int size) => Plans.GetOrAdd(size, n => new GridFft<T>(n));

    private static Prefetcher PlaneAhead(Grid<T> grid, int x) =>
        x < grid.Size ? new Prefetcher(grid.Row(x, 0), grid.Size * grid.RowStride * sizeof(T), 0, 1) : default;

    private static Prefetcher SlabAhead(Grid<T> grid, int kz) =>
        kz < grid.Size ? new Prefetcher(grid.Row(0, kz), grid.RowStride * sizeof(T), grid.PlaneStride * sizeof(T), grid.Size) : default;

    /// <summary>How many values of ky, from 0, lie within the radius at this kz.</summary>
    private int Columns(int kz, double radius) =>
        Math.Abs(kz) > radius ? 0 : 1 + (int)Math.Min(size / 2, Math.Sqrt((radius * radius) - ((double)kz * kz)));

    private sealed record ForwardPlanes(GridFft<T> Plan, Grid<T> Reals, Grid<T> Modes, int Columns, int Lookahead) : ILaneWork<T>
    {
        [MethodImpl(Jit.Kernel)]
        void ILaneWork<T>.Run<V>(int x, Worker worker)
        {
            using var scratch = worker.Scratch();
            nint stride = Reals.RowStride, half = Reals.Half;
            T* plane = scratch.Take<T>(Padding.ToVectors(Plan.size) * stride), work = scratch.Take<T>(Plan.complex.WorkLength);
            T* line = scratch.TakeCleared<T>((int)stride * V.Count);
            Prefetcher ahead = PlaneAhead(Reals, x + Lookahead);
            for (int z = 0; z < Plan.size; z += V.Count)
            {
                Plan.real.Forward<V>(Reals.Row(x, 0) + z, stride, line, work, ref ahead);
                for (int ky = 0; ky < Columns; ky += V.Count)
                {
                    T* from = line + (ky * 2 * V.Count), to = plane + (z * stride) + ky;
                    V.Transpose(from, 2 * V.Count, to, stride);
                    V.Transpose(from + V.Count, 2 * V.Count, to + half, stride);
                }
            }

            for (int ky = 0; ky < Columns; ky += V.Count)
            {
                T* to = Modes.Row(x, 0) + ky;
                Plan.complex.Transform<V>(new(plane + ky, plane + ky + half, stride), new(to, to + half, stride), work, ref ahead);
            }
        }
    }

    private sealed record InversePlanes(GridFft<T> Plan, Grid<T> Grid, int Columns, int Lookahead) : ILaneWork<T>
    {
        [MethodImpl(Jit.Kernel)]
        void ILaneWork<T>.Run<V>(int x, Worker worker)
        {
            using var scratch = worker.Scratch();
            nint stride = Grid.RowStride, half = Grid.Half;
            T* plane = scratch.Take<T>(Padding.ToVectors(Plan.size) * stride), work = scratch.Take<T>(Plan.complex.WorkLength);
            T* line = scratch.Take<T>(stride * V.Count);
            Prefetcher ahead = PlaneAhead(Grid, x + Lookahead);
            for (int ky = 0; ky < Columns; ky += V.Count)
            {
                T* from = Grid.Row(x, 0) + ky;
                Plan.complex.Transform<V>(new(from + half, from, stride), new(plane + ky + half, plane + ky, stride), work, ref ahead);
            }

            for (int z = 0; z < Plan.size; z += V.Count)
            {
                int ky = 0;
                for (; ky < Columns; ky += V.Count)
                {
                    T* from = plane + (z * stride) + ky, to = line + (ky * 2 * V.Count);
                    V.Transpose(from, stride, to, 2 * V.Count);
                    V.Transpose(from + half, stride, to + V.Count, 2 * V.Count);
                }

                new Span<T>(line + (ky * 2 * V.Count), Math.Max(0, (Plan.size / 2) + 1 - ky) * 2 * V.Count).Clear();
                Plan.real.Inverse<V>(line, Grid.Row(x, 0) + z, stride, work, ref ahead);
            }
        }
    }

    private sealed record ConvolvedSlabs(GridFft<T> Plan, Grid<T> Grid, IModeFactor<T> Factor, int Columns, int Lookahead) : ILaneWork<T>
    {
        [MethodImpl(Jit.Kernel)]
        void ILaneWork<T>.Run<V>(int kz, Worker worker)
        {
            using var scratch = worker.Scratch();
            T* modes = scratch.Take<T>(Plan.complex.WorkLength), work = scratch.Take<T>(Plan.complex.WorkLength);
            var packed = Strip<T>.Packed(modes, V.Count);
            Prefetcher ahead = SlabAhead(Grid, kz + Lookahead);
            for (int ky = 0; ky < Columns; ky += V.Count)
            {
                T* re = Grid.Row(0, kz) + ky;
                var strip = new Strip<T>(re, re + Grid.Half, Grid.PlaneStride);
                Plan.complex.Transform<V>(strip, packed, work, ref ahead);
                Factor.Multiply<V>(modes, ky, kz);
                Plan.complex.Transform<V>(packed.Swapped, strip.Swapped, work, ref ahead);
            }
        }
    }

    /// <summary>The transforms along x, for one kz an item.</summary>
    private sealed record Slabs(GridFft<T> Plan, Grid<T> Grid, double Radius, bool Inverse, int Lookahead) : ILaneWork<T>
    {
        [MethodImpl(Jit.Kernel)]
        void ILaneWork<T>.Run<V>(int kz, Worker worker)
        {
            using var scratch = worker.Scratch();
            T* work = scratch.Take<T>(Plan.complex.WorkLength);
            Prefetcher ahead = SlabAhead(Grid, kz + Lookahead);
            int columns = Plan.Columns(Grid.Wavenumber(kz), Radius);
            for (int ky = 0; ky < columns; ky += V.Count)
            {
                T* re = Grid.Row(0, kz) + ky;
                var strip = new Strip<T>(re, re + Grid.Half, Grid.PlaneStride);
                strip = Inverse ? strip.Swapped : strip;
                Plan.complex.Transform<V>(strip, strip, work, ref ahead);
            }
        }
    }
}
