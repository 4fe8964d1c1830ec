using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace CovFlow.Numerics;

/// <summary>
/// The real 3-D Fourier transform, in place. Forward: Σ f(x) e^(−ik·x). Inverse: Σ f(k) e^(+ik·x). Neither divides by the number of cells.
/// </summary>
/// <remarks>Two sweeps of memory: y and z a plane at a time, and then x. See <see cref="Grid{T}"/> for the order of the modes.</remarks>
internal sealed unsafe class GridFft<T>
    where T : unmanaged, INumberBase<T>
{
    private static readonly ConcurrentDictionary<GridShape, GridFft<T>> Plans = new();

    private readonly GridShape shape;

    private GridFft(GridShape shape)
    {
        this.shape = shape;
        AlongX = new LineFft<T>(shape.X, inFewestPasses: !shape.IsCube);
        Planes = new PlaneFft<T>(shape);
    }

    public LineFft<T> AlongX { get; }

    public PlaneFft<T> Planes { get; }

    /// <summary>Transforms the reals of one grid into the modes of another, or of the same.</summary>
    /// <param name="within">Only these modes are wanted; the others are left undefined, which saves a quarter or more.</param>
    public static void Forward(Grid<T> reals, Grid<T> modes, Team team, ModeSphere? within = null)
    {
        GridFft<T> plan = For(reals.Shape);
        team.For(plan.shape.X, new ForwardPlanes(plan, reals, modes, plan.Columns(0, within), team.Threads));
        team.For(plan.shape.Z, new Slabs(plan, modes, within, Inverse: false, team.Threads));
    }

    /// <param name="within">A promise that all other modes are zero, which lets their lines be skipped.</param>
    public static void Inverse(Grid<T> grid, Team team, ModeSphere? within = null)
    {
        GridFft<T> plan = For(grid.Shape);
        team.For(plan.shape.Z, new Slabs(plan, grid, within, Inverse: true, team.Threads));
        team.For(plan.shape.X, new InversePlanes(plan, grid, plan.Columns(0, within), team.Threads));
    }

    /// <summary>Forward, a product with the modes, and inverse, in three sweeps of memory where those would take five.</summary>
    /// <param name="ghosts">How many layers of ghosts to fill.</param>
    public static void Convolve(Grid<T> grid, IModeFactor<T> factor, int ghosts, Team team)
    {
        GridFft<T> plan = For(grid.Shape);
        int columns = plan.Columns(0, null);
        team.For(plan.shape.X, new ForwardPlanes(plan, grid, grid, columns, team.Threads));
        team.For(plan.shape.Z, new ConvolvedSlabs(plan, grid, factor, columns, team.Threads));
        team.For(plan.shape.X, new InversePlanes(plan, grid, columns, team.Threads, ghosts));
    }

    /// <summary>The scratch memory that each thread keeps.</summary>
    public static long ScratchBytes(GridShape shape) =>
        (Padding.ToVectors(shape.Z) + (4L * Padding.MaxLanes)) * 2 * Grid<T>.HalfFor(shape.Y) * sizeof(T);

    public static GridFft<T> For(GridShape shape) => Plans.GetOrAdd(shape, wanted => new GridFft<T>(wanted));

    public static Prefetcher PlaneAhead(Grid<T> grid, int x) =>
        x < grid.Shape.X ? new Prefetcher(grid.Row(x, 0), grid.Shape.Y * grid.RowStride * sizeof(T), 0, 1) : default;

    public static Prefetcher SlabAhead(Grid<T> grid, int kz) => kz < grid.Shape.Z
        ? new Prefetcher(grid.ModeRow(0, kz), grid.ModeStride * sizeof(T), grid.PlaneStride * sizeof(T), grid.Shape.X)
        : default;

    /// <summary>How many values of ky, from 0, are wanted at this kz.</summary>
    private int Columns(int kz, ModeSphere? within) => within?.Columns(kz, shape.Y / 2) ?? ((shape.Y / 2) + 1);

    private sealed record ForwardPlanes(GridFft<T> Plan, Grid<T> Reals, Grid<T> Modes, int Columns, int Lookahead) : ILaneWork<T>
    {
        void ILaneWork<T>.Run<V>(int x, Worker worker)
        {
            Prefetcher ahead = PlaneAhead(Reals, x + Lookahead);
            Plan.Planes.Forward<V>(Plane<T>.Of(Reals, x), Plane<T>.Of(Modes, x), Columns, worker, ref ahead);
        }
    }

    private sealed record InversePlanes(GridFft<T> Plan, Grid<T> Grid, int Columns, int Lookahead, int Ghosts = 0) : ILaneWork<T>
    {
        void ILaneWork<T>.Run<V>(int x, Worker worker)
        {
            Prefetcher ahead = PlaneAhead(Grid, x + Lookahead);
            Plan.Planes.Inverse<V>(Plane<T>.Of(Grid, x), Plane<T>.Of(Grid, x), Columns, worker, ref ahead);
            if (Ghosts > 0)
                Grid.FillGhostsOf(x, Ghosts);
        }
    }

    private sealed record ConvolvedSlabs(GridFft<T> Plan, Grid<T> Grid, IModeFactor<T> Factor, int Columns, int Lookahead) : ILaneWork<T>
    {
        [MethodImpl(Jit.Kernel)]
        void ILaneWork<T>.Run<V>(int kz, Worker worker)
        {
            using var scratch = worker.Scratch();
            T* modes = scratch.Take<T>(Plan.AlongX.WorkLength), work = scratch.Take<T>(Plan.AlongX.WorkLength);
            var packed = Strip<T>.Packed(modes, V.Count);
            Prefetcher ahead = SlabAhead(Grid, kz + Lookahead);
            for (int ky = 0; ky < Columns; ky += V.Count)
            {
                T* re = Grid.ModeRow(0, kz) + ky;
                var strip = new Strip<T>(re, re + Grid.Half, Grid.PlaneStride);
                Plan.AlongX.Transform<V>(strip, packed, work, ref ahead);
                Factor.Multiply<V>(modes, ky, kz);
                Plan.AlongX.Transform<V>(packed.Swapped, strip.Swapped, work, ref ahead);
            }
        }
    }

    /// <summary>The transforms along x, for one kz an item.</summary>
    private sealed record Slabs(GridFft<T> Plan, Grid<T> Grid, ModeSphere? Within, bool Inverse, int Lookahead) : ILaneWork<T>
    {
        [MethodImpl(Jit.Kernel)]
        void ILaneWork<T>.Run<V>(int kz, Worker worker)
        {
            using var scratch = worker.Scratch();
            T* work = scratch.Take<T>(Plan.AlongX.WorkLength);
            Prefetcher ahead = SlabAhead(Grid, kz + Lookahead);
            int columns = Plan.Columns(Grid.Z.Wavenumber(kz), Within);
            for (int ky = 0; ky < columns; ky += V.Count)
            {
                T* re = Grid.ModeRow(0, kz) + ky;
                var strip = new Strip<T>(re, re + Grid.Half, Grid.PlaneStride);
                strip = Inverse ? strip.Swapped : strip;
                Plan.AlongX.Transform<V>(strip, strip, work, ref ahead);
            }
        }
    }
}
