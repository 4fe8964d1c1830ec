using System.Runtime.CompilerServices;

namespace CovFlow.Stages;

/// <summary>A vector field First · Ψ₁ + Second · Ψ₂, and the grids for the last so many of its components.</summary>
internal sealed record WantedField(Grid<float>[] Components, double First, double Second);

/// <summary>Displacements and velocities of Lagrangian perturbation theory: ∇·Ψ₁ = −δ and ∇·Ψ₂ = −(3/7) S.</summary>
/// <param name="windowOrder">That of a B-spline window to divide out. The grids then have one layer of ghosts filled.</param>
internal sealed unsafe class PerturbativeFields(Box box, bool secondOrder, int windowOrder)
{
    private readonly PotentialModes potential = new(box, windowOrder);

    /// <param name="modes">Those of the linear δ, in units such that their inverse transform is δ. They are left as they are.</param>
    /// <param name="fields">The first has all three components; the others have three, or only z.</param>
    public void Make(Grid<float> modes, WantedField[] fields, Team team)
    {
        // A component y is not written until the planes are, so S can wait there.
        Grid<float>[] first = fields[0].Components;
        if (secondOrder)
            SecondOrderSource.Make(potential, modes, [first[1], first[0], first[2]], team);

        team.For(box.Shape.Z, new Slabs(potential, modes, secondOrder ? first[1] : null, fields, team.Threads));
        foreach (WantedField field in fields)
            team.For(box.Shape.X, new Planes(potential, field.Components, FillsGhosts: windowOrder > 0, team.Threads));
    }

    /// <summary>Each component z gets i times the potential, and each x gets kx times that, transformed along x.</summary>
    private sealed record Slabs(PotentialModes Potential, Grid<float> Modes, Grid<float>? Source, WantedField[] Fields, int Lookahead)
        : ILaneWork<float>
    {
        [MethodImpl(Jit.Kernel)]
        void ILaneWork<float>.Run<V>(int kz, Worker worker)
        {
            using var scratch = worker.Scratch();
            LineFft<float> fft = Potential.Fft.AlongX;
            float* first = scratch.Take<float>(fft.WorkLength), second = scratch.TakeCleared<float>(fft.WorkLength);
            float* mixed = scratch.Take<float>(fft.WorkLength), work = scratch.Take<float>(fft.WorkLength);
            Prefetcher ofModes = Ahead(Modes, kz), ofSource = Ahead(Source ?? Modes, kz), idle = default;
            Span<Prefetcher> ofResults = stackalloc Prefetcher[2 * Fields.Length];
            for (int i = 0; i < ofResults.Length; i++)
                ofResults[i] = Ahead(Fields[i / 2].Components[i % 2 == 0 ? ^1 : 0], kz);

            Strip<float> packed = Strip<float>.Packed(mixed, V.Count);
            for (int ky = 0; ky < Modes.Y.Extent; ky += V.Count)
            {
                Potential.Solve<V>(PotentialModes.StripOf(Modes, ky, kz), ky, kz, dividesWindow: true, first, ref ofModes);
                if (Source is not null)
                {
                    fft.Transform<V>(PotentialModes.StripOf(Source, ky, kz), packed, work, ref ofSource);
                    Potential.Solve<V>(packed, ky, kz, dividesWindow: true, second, ref idle);
                }

                for (int i = 0; i < Fields.Length; i++)
                {
                    Grid<float>[] components = Fields[i].Components;
                    Mix<V>(first, second, Fields[i], mixed);
                    fft.Transform<V>(packed.Swapped, PotentialModes.StripOf(components[^1], ky, kz).Swapped, work, ref ofResults[2 * i]);
                    if (components.Length == 1)
                        continue;

                    Potential.Differentiate<V>(mixed, order: 1, mixed);
                    Strip<float> alongX = PotentialModes.StripOf(components[0], ky, kz);
                    fft.Transform<V>(packed.Swapped, alongX.Swapped, work, ref ofResults[(2 * i) + 1]);
                }
            }
        }

        private Prefetcher Ahead(Grid<float> grid, int kz) => GridFft<float>.SlabAhead(grid, kz + Lookahead);

        [MethodImpl(Jit.Kernel)]
        private void Mix<V>(float* first, float* second, WantedField field, float* mixed)
            where V : unmanaged, ILanes<V, float>
        {
            V a = V.Of(field.First), b = V.Of(3.0 / 7 * field.Second / Modes.Cells);
            for (int i = 0, end = Modes.Shape.X * 2 * V.Count; i < end; i += 2 * V.Count)
            {
                V re = V.MulAdd(a, V.Load(first + i), b * V.Load(second + i));
                V im = V.MulAdd(a, V.Load(first + i + V.Count), b * V.Load(second + i + V.Count));
                V.Store(mixed + i, default(V) - im);
                V.Store(mixed + i + V.Count, re);
            }
        }
    }

    private sealed record Planes(PotentialModes Potential, Grid<float>[] Components, bool FillsGhosts, int Lookahead) : ILaneWork<float>
    {
        void ILaneWork<float>.Run<V>(int x, Worker worker)
        {
            Grid<float> alongZ = Components[^1];
            if (Components.Length == 3)
            {
                Finish<V>(Components[0], (0, 0), Components[0], x, GridFft<float>.PlaneAhead(Components[1], x), worker);
                Finish<V>(alongZ, (1, 0), Components[1], x, GridFft<float>.PlaneAhead(Components[0], x + Lookahead), worker);
            }

            Finish<V>(alongZ, (0, 1), alongZ, x, GridFft<float>.PlaneAhead(alongZ, x + Lookahead), worker);
        }

        private void Finish<V>(Grid<float> partial, (int Y, int Z) orders, Grid<float> result, int x, Prefetcher ahead, Worker worker)
            where V : unmanaged, ILanes<V, float>
        {
            Potential.Finish<V>(partial, x, orders, Plane<float>.Of(result, x), worker, ref ahead);
            if (FillsGhosts)
                result.FillGhostsOf(x, depth: 1);
        }
    }
}
