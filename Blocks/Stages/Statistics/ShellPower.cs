using System.Runtime.CompilerServices;

namespace CovFlow.Stages.Statistics;

/// <summary>V |δ_k|² averaged over each shell.</summary>
internal static unsafe class ShellPower
{
    public static double[] Measure(ModeGrid modes, Shells shells, Team team)
    {
        using var sums = new PartialSums(shells.Count + 1, shells.Count + 1);
        team.For(shells.Count + 1, new Planes(modes.Grid, shells, sums));
        double norm = shells.Box.Volume * modes.Scale * modes.Scale;
        return [.. sums.Total().Skip(1).Zip(shells.Modes(team), (sum, count) => norm * sum / count)];
    }

    /// <summary>One |kx| an item. The four rows (±kx, ±kz) share their shells, so they are added in lanes before they are scattered.</summary>
    private sealed record Planes(Grid<float> Grid, Shells Shells, PartialSums Sums) : ILaneWork<float>
    {
        [MethodImpl(Jit.Kernel)]
        void ILaneWork<float>.Run<V>(int x, Worker worker)
        {
            using var scratch = worker.Scratch();
            int n = Grid.Size, half = Grid.Half;
            float* power = scratch.Take<float>(half);
            for (int z = 0, length; (length = Shells.RowLength(x, z)) > 0; z++)
            {
                float* a = Grid.Row(x, z), b = Grid.Row((n - x) % n, z), c = Grid.Row(x, (n - z) % n), d = Grid.Row((n - x) % n, (n - z) % n);
                for (int y = 0; y < length; y += V.Count)
                    V.Store(power + y, Square<V>(a + y, half) + Square<V>(b + y, half) + (Square<V>(c + y, half) + Square<V>(d + y, half)));

                // Where kx or kz is 0, each row has been added twice.
                Shells.Add(x, z, new ReadOnlySpan<float>(power, length), (x == 0 ? 0.5 : 1) * (z == 0 ? 0.5 : 1), Sums[x]);
            }
        }

        [MethodImpl(Jit.Inline)]
        private static V Square<V>(float* mode, int half)
            where V : unmanaged, ILanes<V, float>
        {
            V re = V.Load(mode), im = V.Load(mode + half);
            return V.MulAdd(re, re, im * im);
        }
    }
}
