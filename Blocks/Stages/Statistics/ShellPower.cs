using System.Runtime.CompilerServices;

namespace CovFlow.Stages.Statistics;

/// <summary>V δ_k δ′*_k averaged over each shell.</summary>
internal static unsafe class ShellPower
{
    public static double[] Measure(ModeGrid modes, Shells shells, Team team) => Measure(modes, modes, shells, 1, team);

    /// <summary>The first so many of the multipoles ℓ = 0, 2, 4 about the z axis, one after another.</summary>
    public static double[] Measure(ModeGrid first, ModeGrid second, Shells shells, int multipoles, Team team)
    {
        using var sums = new PartialSums(shells.Extent, multipoles * (shells.Count + 1));
        team.For(shells.Extent, new Planes(first.Grid, second.Grid, shells, multipoles, sums));
        double norm = shells.Box.Volume * first.Scale * second.Scale;
        return
        [
            .. sums.Total().Chunk(shells.Count + 1)
                .SelectMany(multipole => multipole.Skip(1).Zip(shells.Modes(team), (sum, count) => norm * sum / count)),
        ];
    }

    /// <summary>
    /// One |kx| an item. The four rows (±kx, ±kz) share their shells, so they are added in lanes before they are scattered.
    /// </summary>
    private sealed record Planes(Grid<float> First, Grid<float> Second, Shells Shells, int Multipoles, PartialSums Sums) : ILaneWork<float>
    {
        [MethodImpl(Jit.Kernel)]
        void ILaneWork<float>.Run<V>(int x, Worker worker)
        {
            using var scratch = worker.Scratch();
            int oppositeX = First.X.IndexOf(-x), half = First.Half, bins = Shells.Count + 1;
            nint other = (nint)(Second.Row(0, 0) - First.Row(0, 0));
            Sides sides = Shells.Box.Sides;
            float* power = scratch.Take<float>(3 * half);
            for (int z = 0, length; (length = Shells.RowLength(x, z)) > 0; z++)
            {
                int oppositeZ = First.Z.IndexOf(-z);
                float* a = First.ModeRow(x, z), b = First.ModeRow(oppositeX, z);
                float* c = First.ModeRow(x, oppositeZ), d = First.ModeRow(oppositeX, oppositeZ);
                for (int y = 0; y < length; y += V.Count)
                {
                    V atZ = Product<V>(a + y, other, half) + Product<V>(b + y, other, half);
                    V atOppositeZ = Product<V>(c + y, other, half) + Product<V>(d + y, other, half);
                    V.Store(power + y, atZ + atOppositeZ);
                }

                V alongZ = V.Of(sides.Square(0, 0, z)), across = V.Of(sides.Square(x, 0, z)), weightY = V.Of(sides.Square(0, 1, 0));
                for (int y = 0; y < length && Multipoles > 1; y += V.Count)
                {
                    V ky = V.Indices + V.Of(y), mu2 = alongZ / V.Max(V.MulAdd(ky * ky, weightY, across), V.Of(1));
                    V.Store(power + half + y, V.Load(power + y) * V.MulAdd(mu2, V.Of(7.5), V.Of(-2.5)));
                    V hexadecapole = V.MulAdd(V.MulAdd(mu2, V.Of(39.375), V.Of(-33.75)), mu2, V.Of(3.375));
                    V.Store(power + (2 * half) + y, V.Load(power + y) * hexadecapole);
                }

                // Where kx or kz is 0, each row has been added twice.
                double weight = (x == 0 ? 0.5 : 1) * (z == 0 ? 0.5 : 1);
                for (int pole = 0; pole < Multipoles; pole++)
                    Shells.Add(x, z, new ReadOnlySpan<float>(power + (pole * half), length), weight, Sums[x][(pole * bins)..]);
            }
        }

        [MethodImpl(Jit.Inline)]
        private static V Product<V>(float* mode, nint other, int half)
            where V : unmanaged, ILanes<V, float> =>
                V.MulAdd(V.Load(mode), V.Load(mode + other), V.Load(mode + half) * V.Load(mode + other + half));
    }
}
