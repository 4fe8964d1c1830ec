using System.Numerics.Tensors;

namespace CovFlow.Numerics;

/// <summary>How averaging over pixels damps C_ℓ: w_ℓ² is the mean of P_ℓ(cos γ) over pairs of points in one pixel.</summary>
internal static class PixelWindow
{
    private const int MostSamples = 32, Separations = 400;

    /// <summary>w_ℓ² for ℓ = 0 … lmax, good to 2e-4 up to ℓ = 2·nside.</summary>
    public static double[] Squared(int nside, int lmax)
    {
        // The pairs' squared chords, shared linearly between even steps. No pixel is 2.2/nside across.
        double step = Math.Min(4, Math.Pow(2.2 / nside, 2)) / Separations;
        double[] weights = new double[Separations + 2];
        (double Node, double Weight)[] rule = Legendre.Rule(6);
        int samples = Math.Min(nside, MostSamples), stride = nside / samples;
        foreach (var (face, i, j) in from face in (int[])[0, 4]
                                     from i in Enumerable.Range(0, samples)
                                     from j in Enumerable.Range(0, samples)
                                     select (face, i, j))
        {
            // The polar faces are all alike, and twice as many as the equatorial ones.
            double u = (i * stride) + (stride / 2.0), v = (j * stride) + (stride / 2.0);
            ((double X, double Y, double Z) Direction, double Weight)[] points =
            [
                .. from a in rule
                   from b in rule
                   select (Healpix.OnFace(face, (u + (a.Node / 2)) / nside, (v + (b.Node / 2)) / nside), a.Weight * b.Weight),
            ];
            foreach (var ((x, y, z), first) in points)
            {
                foreach (var (other, second) in points)
                {
                    double dx = x - other.X, dy = y - other.Y, dz = z - other.Z;
                    double place = ((dx * dx) + (dy * dy) + (dz * dz)) / step;
                    double weight = first * second * (face == 0 ? 2 : 1), part = place - (int)place;
                    weights[(int)place] += weight * (1 - part);
                    weights[(int)place + 1] += weight * part;
                }
            }
        }

        double[] window = new double[lmax + 1], legendre = new double[lmax + 1];
        double total = weights.Sum();
        for (int bin = 0; bin <= Separations; bin++)
        {
            Legendre.Fill(1 - (bin * step / 2), legendre);
            TensorPrimitives.MultiplyAdd(legendre, weights[bin] / total, window, window);
        }

        return window;
    }
}
