using System.Runtime.CompilerServices;

namespace CovFlow.Stages;

/// <summary>F_ℓ(k) = ∫ F(x) L_ℓ(k̂·x̂) e^(−ik·x) d³x, by one transform for each real harmonic (Hand et al. 2017).</summary>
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
                bool isFirst = harmonic == harmonics[0];
                Grid<float> product = isFirst ? modes : work;
                team.For(product.Shape.X, new Products(mesh, harmonic, field, product));
                GridFft<float>.Forward(product, product, team, mesh.Shells.Sphere);
                if (harmonic.Ell > 0)
                    team.For(product.Shape.X, new Sums(mesh.Shells, harmonic, product, modes));
            }
        }
    }

    /// <summary>The field times a harmonic of the line of sight, folded into the periodic box. One of its planes an item.</summary>
    private sealed record Products(SurveyMesh Mesh, SolidHarmonic Harmonic, Grid<float> Field, Grid<float> Folded) : ILaneWork<float>
    {
        [MethodImpl(Jit.Kernel)]
        void ILaneWork<float>.Run<V>(int plane, Worker worker)
        {
            using var scratch = worker.Scratch();
            var (from, to) = (Field.Shape, Folded.Shape);
            float* products = scratch.Take<float>(from.Z + Padding.MaxLanes);
            var step = Point.Of(Mesh.Padded.SpacingAlong);
            for (int x = plane; x < from.X; x += to.X)
            {
                for (int y = 0; y < from.Y; y++)
                {
                    float* source = Field.Row(x, y), row = Folded.Row(plane, y % to.Y);
                    double alongX = Mesh.Origin.X + (x * step.X), alongY = Mesh.Origin.Y + (y * step.Y);
                    Harmonic.FillRow<V>(alongX, alongY, isAlongY: false, Mesh.Origin.Z, step.Z, from.Z, products);
                    bool isFirst = x == plane && y < to.Y;
                    for (int z = 0; z < to.Z; z += V.Count)
                    {
                        V product = V.Load(source + z) * V.Load(products + z);
                        V.Store(row + z, isFirst ? product : product + V.Load(row + z));
                    }

                    for (int z = to.Z, wrapped = 0; z < from.Z; z++, wrapped = wrapped + 1 < to.Z ? wrapped + 1 : 0)
                        row[wrapped] += source[z] * products[z];
                }
            }
        }
    }

    /// <summary>Adds the modes times a harmonic of their direction to the sum or, if they are in its place, starts it.</summary>
    private sealed record Sums(Shells Shells, SolidHarmonic Harmonic, Grid<float> Modes, Grid<float> Sum) : ILaneWork<float>
    {
        [MethodImpl(Jit.Kernel)]
        void ILaneWork<float>.Run<V>(int x, Worker worker)
        {
            using var scratch = worker.Scratch();
            int half = Modes.Half, kx = Modes.X.Wavenumber(x);
            float* factors = scratch.Take<float>(half);
            var step = Point.Of(Shells.Box.Sides.Step);
            bool isFirst = Modes == Sum;
            for (int z = 0; z < Modes.Shape.Z; z++)
            {
                int kz = Modes.Z.Wavenumber(z), length = Shells.RowLength(kx, kz);
                if (length == 0)
                    continue;

                Harmonic.FillRow<V>(kx * step.X, kz * step.Z, isAlongY: true, start: 0, step.Y, length, factors);
                float* from = Modes.ModeRow(x, z), to = Sum.ModeRow(x, z);
                for (int y = 0; y < length; y += V.Count)
                {
                    V factor = V.Load(factors + y), re = factor * V.Load(from + y), im = factor * V.Load(from + half + y);
                    V.Store(to + y, isFirst ? re : re + V.Load(to + y));
                    V.Store(to + half + y, isFirst ? im : im + V.Load(to + half + y));
                }
            }
        }
    }
}
