using System.Runtime.CompilerServices;

namespace CovFlow.Stages;

/// <summary>F_ℓ(k) = ∫ F(x) L_ℓ(k̂·x̂) e^(−ik·x) d³x, by one transform for each real harmonic (Hand et al. 2017).</summary>
/// <remarks>The harmonics are applied inside the transform's two sweeps, while a plane or a strip is in cache.</remarks>
internal sealed unsafe class HarmonicModes(SurveyMesh mesh)
{
    private static readonly SolidHarmonic[][] Harmonics = [SolidHarmonic.AllOf(0), SolidHarmonic.AllOf(2), SolidHarmonic.AllOf(4)];

    /// <param name="field">On the padded mesh.</param>
    /// <param name="poles">Take the modes for ℓ = 0, 2 and 4, out to the last shell.</param>
    public void Transform(Grid<float> field, Grid<float>[] poles, Grid<float> work, Team team)
    {
        foreach (var (harmonics, modes) in Harmonics.Zip(poles))
        {
            foreach (SolidHarmonic harmonic in harmonics)
            {
                team.For(work.Shape.X, new Planes(mesh, harmonic, field, work, team.Threads));
                team.For(work.Shape.Z, new Slabs(mesh.Shells, harmonic, work, modes, IsFirst: harmonic == harmonics[0], team.Threads));
            }
        }
    }

    /// <summary>The field times a harmonic of the line of sight, folded into the periodic box, and transformed along y and z.</summary>
    private sealed record Planes(SurveyMesh Mesh, SolidHarmonic Harmonic, Grid<float> Field, Grid<float> Folded, int Lookahead)
        : ILaneWork<float>
    {
        [MethodImpl(Jit.Kernel)]
        void ILaneWork<float>.Run<V>(int plane, Worker worker)
        {
            using var scratch = worker.Scratch();
            var product = new Plane<float>(scratch.Take<float>(Folded.PlaneStride), Folded.RowStride, Folded.Half);
            float* harmonics = scratch.Take<float>(Field.RowStride);
            for (int x = plane; x < Field.Shape.X; x += Folded.Shape.X)
                Multiply<V>(x, product, isFirst: x == plane, harmonics);

            Prefetcher ahead = GridFft<float>.PlaneAhead(Field, plane + Lookahead);
            int columns = Mesh.Shells.RowLength(0, 0);
            GridFft<float>.For(Folded.Shape).Planes.Forward<V>(product, Plane<float>.Of(Folded, plane), columns, worker, ref ahead);
        }

        [MethodImpl(Jit.Kernel)]
        private void Multiply<V>(int x, Plane<float> product, bool isFirst, float* harmonics)
            where V : unmanaged, ILanes<V, float>
        {
            var (from, to) = (Field.Shape, Folded.Shape);
            var (origin, step) = (Mesh.Origin, Point.Of(Mesh.Padded.SpacingAlong));
            HarmonicPlane along = Harmonic.InPlane(0, origin.X + (x * step.X), lineAxis: 2);
            for (int y = 0; y < from.Y; y++)
            {
                float* source = Field.Row(x, y), row = product.First + (y % to.Y * product.RowStride);
                along.FillLine<V>(origin.Y + (y * step.Y), origin.Z, step.Z, from.Z, harmonics);
                bool isNew = isFirst && y < to.Y;
                for (int z = 0; z < to.Z; z += V.Count)
                {
                    V value = V.Load(source + z) * V.Load(harmonics + z);
                    V.Store(row + z, isNew ? value : value + V.Load(row + z));
                }

                for (int start = to.Z; start < from.Z; start += to.Z)
                {
                    for (int z = 0, count = Math.Min(to.Z, from.Z - start); z < count; z += V.Count)
                    {
                        V value = V.Load(source + start + z) * V.Load(harmonics + start + z);
                        V.Store(row + z, V.Load(row + z) + (value & (V.Indices < V.Of(count - z))));
                    }
                }
            }
        }
    }

    /// <summary>Transforms along x, and adds the modes times a harmonic of their direction to the sum. One kz an item.</summary>
    private sealed record Slabs(Shells Shells, SolidHarmonic Harmonic, Grid<float> Partial, Grid<float> Sum, bool IsFirst, int Lookahead)
        : ILaneWork<float>
    {
        [MethodImpl(Jit.Kernel)]
        void ILaneWork<float>.Run<V>(int z, Worker worker)
        {
            using var scratch = worker.Scratch();
            LineFft<float> fft = GridFft<float>.For(Partial.Shape).AlongX;
            int kz = Partial.Z.Wavenumber(z), half = Partial.Half;
            float* slab = scratch.Take<float>(Partial.Shape.X * 2 * half), work = scratch.Take<float>(fft.WorkLength);
            float* factors = scratch.Take<float>(half);
            Prefetcher ahead = GridFft<float>.SlabAhead(Partial, z + Lookahead);
            for (int ky = 0, columns = Shells.RowLength(0, kz); ky < columns; ky += V.Count)
                fft.Transform<V>(PotentialModes.StripOf(Partial, ky, z), new(slab + ky, slab + ky + half, 2 * half), work, ref ahead);

            var step = Point.Of(Shells.Box.Sides.Step);
            HarmonicPlane along = Harmonic.InPlane(2, kz * step.Z, lineAxis: 1);
            for (int x = 0; x < Partial.Shape.X; x++)
            {
                int kx = Partial.X.Wavenumber(x), length = Shells.RowLength(kx, kz);
                if (length == 0)
                    continue;

                along.FillLine<V>(kx * step.X, start: 0, step.Y, length, factors);
                float* from = slab + (x * 2 * half), to = Sum.ModeRow(x, z), later = to + (4 * Sum.PlaneStride);
                for (int y = 0; y < length; y += V.Count)
                {
                    Prefetcher.FetchPair(later + y, half);
                    V factor = V.Load(factors + y), re = factor * V.Load(from + y), im = factor * V.Load(from + half + y);
                    V.Store(to + y, IsFirst ? re : re + V.Load(to + y));
                    V.Store(to + half + y, IsFirst ? im : im + V.Load(to + half + y));
                }
            }
        }
    }
}
