using System.Runtime.CompilerServices;

namespace CovFlow.Stages;

/// <summary>S = Σ (φᵢᵢ φⱼⱼ − φᵢⱼ²) over pairs of axes, for ∇²φ = δ. The six derivatives of a plane never leave the cache.</summary>
internal static unsafe class SecondOrderSource
{
    /// <param name="modes">Those of δ, in units such that their inverse transform is δ.</param>
    /// <param name="work">Three grids. The first is left with S, transformed along y and z but not yet along x.</param>
    public static void Make(PotentialModes potential, Grid<float> modes, Grid<float>[] work, Team team)
    {
        team.For(modes.Shape.Z, new Slabs(potential, modes, work, team.Threads));
        team.For(modes.Shape.X, new Planes(potential, work, team.Threads));
    }

    /// <summary>Grid n of the results gets kxⁿ δ/k², transformed along x.</summary>
    private sealed record Slabs(PotentialModes Potential, Grid<float> Modes, Grid<float>[] Results, int Lookahead) : ILaneWork<float>
    {
        [MethodImpl(Jit.Kernel)]
        void ILaneWork<float>.Run<V>(int kz, Worker worker)
        {
            using var scratch = worker.Scratch();
            LineFft<float> fft = Potential.Fft.AlongX;
            float* solved = scratch.Take<float>(fft.WorkLength), derived = scratch.Take<float>(fft.WorkLength);
            float* work = scratch.Take<float>(fft.WorkLength);
            Span<Prefetcher> ahead = [Ahead(Results[0], kz), Ahead(Results[1], kz), Ahead(Results[2], kz), Ahead(Modes, kz)];
            for (int ky = 0; ky < Modes.Y.Extent; ky += V.Count)
            {
                Potential.Solve<V>(PotentialModes.StripOf(Modes, ky, kz), ky, kz, dividesWindow: false, solved, ref ahead[3]);
                for (int order = 0; order < 3; order++)
                {
                    if (order > 0)
                        Potential.Differentiate<V>(solved, order, derived);
                    var source = Strip<float>.Packed(order > 0 ? derived : solved, V.Count);
                    fft.Transform<V>(source.Swapped, PotentialModes.StripOf(Results[order], ky, kz).Swapped, work, ref ahead[order]);
                }
            }
        }

        private Prefetcher Ahead(Grid<float> grid, int kz) => GridFft<float>.SlabAhead(grid, kz + Lookahead);
    }

    /// <param name="ByOrder">By the order of the derivative along x.</param>
    private sealed record Planes(PotentialModes Potential, Grid<float>[] ByOrder, int Lookahead) : ILaneWork<float>
    {
        [MethodImpl(Jit.Kernel)]
        void ILaneWork<float>.Run<V>(int x, Worker worker)
        {
            using var scratch = worker.Scratch();
            Grid<float> plain = ByOrder[0];
            nint length = plain.Shape.Y * plain.RowStride;

            // The plane of φxx, once it is made, holds the sum of the diagonal terms so far.
            Plane<float> diagonal = Plane<float>.Of(ByOrder[2], x);
            Plane<float> term = new(scratch.TakeCleared<float>((int)length), plain.RowStride, plain.Half);
            Prefetcher ahead = GridFft<float>.PlaneAhead(plain, x);
            Potential.Finish<V>(ByOrder[2], x, (0, 0), diagonal, worker, ref ahead);

            Plane<float> sum = new(scratch.Take<float>(length), plain.RowStride, plain.Half);
            ahead = GridFft<float>.PlaneAhead(ByOrder[1], x);
            Potential.Finish<V>(plain, x, (2, 0), term, worker, ref ahead);
            for (nint i = 0; i < length; i += V.Count)
            {
                V xx = V.Load(diagonal.First + i), yy = V.Load(term.First + i);
                V.Store(sum.First + i, xx * yy);
                V.Store(diagonal.First + i, xx + yy);
            }

            Potential.Finish<V>(plain, x, (0, 2), term, worker, ref ahead);
            for (nint i = 0; i < length; i += V.Count)
                V.Store(sum.First + i, V.MulAdd(V.Load(diagonal.First + i), V.Load(term.First + i), V.Load(sum.First + i)));

            foreach (var (alongX, alongY, alongZ) in (ReadOnlySpan<(int, int, int)>)[(0, 1, 1), (1, 1, 0), (1, 0, 1)])
            {
                Potential.Finish<V>(ByOrder[alongX], x, (alongY, alongZ), term, worker, ref ahead);
                for (nint i = 0; i < length; i += V.Count)
                    V.Store(sum.First + i, V.MulSub(V.Load(term.First + i), V.Load(term.First + i), V.Load(sum.First + i)));
            }

            ahead = GridFft<float>.PlaneAhead(ByOrder[2], x + Lookahead);
            Potential.Fft.Planes.Forward<V>(sum, Plane<float>.Of(plain, x), plain.Y.Extent, worker, ref ahead);
        }
    }
}
