using System.Numerics;

namespace CovFlow.Numerics;

/// <summary>The coefficients a_ℓm of a real map, for 0 ≤ m ≤ ℓ ≤ lmax, in memory that belongs to someone else.</summary>
internal sealed unsafe class Harmonics(int lmax, NativeBuffer memory)
{
    public int Lmax => lmax;

    public static long BytesFor(int lmax) => (lmax + 1L) * (lmax + 2) / 2 * sizeof(Complex);

    /// <summary>Those of one m, for ℓ = m … lmax.</summary>
    public Span<Complex> Order(int m) => new(memory.As<Complex>() + ((long)m * ((2 * lmax) + 3 - m) / 2), lmax + 1 - m);

    /// <summary>Σₘ a_ℓm b*_ℓm/(2ℓ + 1), over m from −ℓ to ℓ.</summary>
    public double[] CrossSpectrum(Harmonics other)
    {
        double[] spectrum = new double[lmax + 1];
        for (int m = 0; m <= lmax; m++)
        {
            Span<Complex> a = Order(m), b = other.Order(m);
            for (int i = 0; i < a.Length; i++)
                spectrum[m + i] += (m == 0 ? 1 : 2) * ((a[i].Real * b[i].Real) + (a[i].Imaginary * b[i].Imaginary));
        }

        return [.. spectrum.Select((sum, l) => sum / ((2 * l) + 1))];
    }

    /// <summary>The map Σ filter_ℓ a_ℓm Y_ℓm, in plain loops: for small grids and ℓ only.</summary>
    public double[] Synthesise(Healpix grid, IReadOnlyList<double> filter)
    {
        double[] map = new double[grid.Pixels], norms = Legendre.LogSectoralNorms(lmax);
        for (int ring = 1; ring < 4 * grid.Nside; ring++)
        {
            var (cosine, sine) = grid.Colatitude(Math.Min(ring, (4 * grid.Nside) - ring));
            cosine = ring > 2 * grid.Nside ? -cosine : cosine;
            for (int m = 0, length = grid.RingLength(ring); m <= lmax; m++)
            {
                Complex sum = 0;
                double previous = 0, present = Math.Exp(norms[m]) * Math.Pow(-sine, m);
                for (int l = m; l <= lmax; l++)
                {
                    sum += filter[l] * present * Order(m)[l - m];
                    (previous, present) =
                        (present, ((cosine * present) - (l == m ? 0 : Legendre.Epsilon(l, m) * previous)) / Legendre.Epsilon(l + 1, m));
                }

                Complex turn = Complex.FromPolarCoordinates(1, 2 * Math.PI * m / length),
                    wave = Complex.FromPolarCoordinates(m == 0 ? 1 : 2, grid.IsShifted(ring) ? Math.PI * m / length : 0);
                for (int j = 0; j < length; j++, wave *= turn)
                    map[grid.RingStarts[ring] + j] += (sum * wave).Real;
            }
        }

        return map;
    }
}
