using System.Runtime.CompilerServices;

namespace CovFlow.Stages;

/// <summary>Fills a grid with the modes of a real Gaussian field (Baratta et al. 2020, Eq. 10).</summary>
/// <remarks>A mode's random numbers depend on its wavevector alone, so grids of different sizes share their long waves.</remarks>
/// <param name="fixedAmplitude">
/// Gives every mode its rms amplitude, and leaves only the phases to chance (Angulo &amp; Pontzen 2016).
/// </param>
/// <param name="paired">Gives each odd realisation the modes of the one before, with the opposite sign.</param>
internal sealed unsafe class GaussianModes(ModeAmplitudes amplitudes, bool fixedAmplitude = false, bool paired = false)
{
    public void Fill(Realisation realisation, Grid<float> modes)
    {
        bool isMirrored = paired && realisation.Index % 2 == 1;
        RandomStream stream = realisation.ModeStream(isMirrored ? realisation.Index - 1 : realisation.Index);
        realisation.Team.For(modes.X.Extent, new Planes(amplitudes, modes, stream, fixedAmplitude, Sign: isMirrored ? -1 : 1));
    }

    /// <summary>On the planes ky = 0 and ky = N/2 both k and −k are stored, and a real field needs δ(−k) = δ(k)*.</summary>
    private static void MakeHermitian(Grid<float> grid, int x, bool isFixed)
    {
        int oppositeX = grid.X.IndexOf(-x);
        for (int z = 0; z < (oppositeX == x ? grid.Z.Extent : grid.Z.Size); z++)
        {
            float* mode = grid.ModeRow(x, z), opposite = grid.ModeRow(oppositeX, grid.Z.IndexOf(-z));
            for (int y = 0; y <= grid.Y.Half; y += grid.Y.Half)
            {
                int imaginary = grid.Half + y;
                if (mode != opposite)
                {
                    opposite[y] = mode[y];
                    opposite[imaginary] = -mode[imaginary];
                    continue;
                }

                // A mode that is its own opposite is real, and its real part must carry the whole variance.
                mode[y] = isFixed ? MathF.CopySign(float.Hypot(mode[y], mode[imaginary]), mode[y]) : mode[y] * MathF.Sqrt(2);
                mode[imaginary] = 0;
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
            int half = Grid.Half;
            float* words = scratch.Take<float>(4 * half);
            for (uint negative = 0; negative < Grid.X.Copies(x); negative++)
            {
                int plane = negative == 0 ? x : Grid.X.Size - x;
                for (int z = 0; z <= Grid.Z.Half; z++)
                {
                    Stream.Fill<V>(0, (negative << 24) | (uint)((x << 12) | z), Grid.Y.Extent, words, half);
                    DrawRow<V>(words, Amplitudes.Row(x, z), Grid.ModeRow(plane, z));
                    if (Grid.Z.Copies(z) > 1)
                        DrawRow<V>(words + (2 * half), Amplitudes.Row(x, z), Grid.ModeRow(plane, Grid.Z.Size - z));
                }
            }

            MakeHermitian(Grid, x, Fixed);
        }

        [MethodImpl(Jit.Kernel)]
        private void DrawRow<V>(float* words, float* rms, float* row)
            where V : unmanaged, ILanes<V, float>
        {
            nint half = Grid.Half, last = Grid.Y.Half;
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
