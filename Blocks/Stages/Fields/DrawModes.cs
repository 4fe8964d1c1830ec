using System.Runtime.CompilerServices;

namespace CovFlow.Stages;

/// <summary>Fills the field with the modes of a real Gaussian field (Baratta et al. 2020, Eq. 10).</summary>
/// <remarks>A mode's random numbers depend on its wavevector alone, so grids of different sizes share their long waves.</remarks>
/// <param name="fixedAmplitude">
/// Gives every mode its rms amplitude, and leaves only the phases to chance (Angulo &amp; Pontzen 2016).
/// </param>
/// <param name="paired">Gives each odd realisation the modes of the one before, with the opposite sign.</param>
internal sealed unsafe class DrawModes(ModeAmplitudes amplitudes, bool fixedAmplitude = false, bool paired = false) : IStep
{
    public void Run(Realisation realisation) => Fill(realisation, realisation.Field);

    public void Fill(Realisation realisation, Grid<float> modes)
    {
        long mirrored = paired ? realisation.Index % 2 : 0;
        var planes = new Planes(
            amplitudes, modes, realisation.Stream(Purpose.Modes, realisation.Index - mirrored), fixedAmplitude, Sign: 1 - (2 * mirrored));
        realisation.Team.For((modes.Size / 2) + 1, planes);
    }

    /// <summary>On the planes ky = 0 and ky = N/2 both k and −k are stored, and a real field needs δ(−k) = δ(k)*.</summary>
    private static void MakeHermitian(Grid<float> grid, int x, bool isFixed)
    {
        int n = grid.Size, oppositeX = (n - x) % n;
        for (int z = 0; z < (oppositeX == x ? (n / 2) + 1 : n); z++)
        {
            float* mode = grid.Row(x, z), opposite = grid.Row(oppositeX, (n - z) % n);
            for (int y = 0; y <= n / 2; y += n / 2)
            {
                // A mode that is its own opposite is real, and its real part must carry the whole variance.
                opposite[y] = mode != opposite ? mode[y] : isFixed
                    ? MathF.CopySign(float.Hypot(mode[y], mode[grid.Half + y]), mode[y])
                    : mode[y] * MathF.Sqrt(2);
                opposite[grid.Half + y] = mode == opposite ? 0 : -mode[grid.Half + y];
            }
        }
    }

    /// <summary>One |kx| an item.</summary>
    private sealed record Planes(ModeAmplitudes Amplitudes, Grid<float> Grid, RandomStream Stream, bool Fixed, double Sign)
        : ILaneWork<float>
    {
        void ILaneWork<float>.Run<V>(int x, Worker worker)
        {
            using var scratch = worker.Scratch();
            int n = Grid.Size, half = Grid.Half;
            float* words = scratch.Take<float>(4 * half);
            for (uint negative = 0; negative < (x % (n / 2) == 0 ? 1 : 2); negative++)
            {
                int plane = negative == 0 ? x : n - x;
                for (int z = 0; z <= n / 2; z++)
                {
                    Stream.Fill<V>(0, (negative << 24) | (uint)((x << 12) | z), (n / 2) + 1, words, half);
                    DrawRow<V>(words, Amplitudes.Row(x, z), Grid.Row(plane, z));
                    if (z % (n / 2) != 0)
                        DrawRow<V>(words + (2 * half), Amplitudes.Row(x, z), Grid.Row(plane, n - z));
                }
            }

            MakeHermitian(Grid, x, Fixed);
        }

        [MethodImpl(Jit.Kernel)]
        private void DrawRow<V>(float* words, float* rms, float* row)
            where V : unmanaged, ILanes<V, float>
        {
            nint half = Grid.Half, last = Grid.Size / 2;
            V sign = V.Of(Sign);
            for (nint y = 0; y <= last; y += V.Count)
                V.Store(words + y, Fixed ? V.Load(rms + y) : V.Load(rms + y) * Deviates<V>.Modulus(V.Load(words + y)));
            for (nint y = 0; y <= last; y += V.Count)
            {
                V modulus = sign * V.Load(words + y), sine = Deviates<V>.Phase(V.Load(words + half + y), out V cosine);
                V.Store(row + y, modulus * cosine);
                V.Store(row + half + y, modulus * sine);
            }
        }
    }
}
