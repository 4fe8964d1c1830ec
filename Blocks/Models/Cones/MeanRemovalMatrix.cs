using System.Numerics;
using System.Numerics.Tensors;

namespace CovFlow.Models;

/// <summary>What taking off the mean under a mask w adds to the pseudo-C_ℓ, for a unit of power at each ℓ′ in turn.</summary>
/// <remarks>
/// With w_ℓ(n) the part of w of degree ℓ, A and A′ the two masks' areas and W_ℓ their cross-spectrum, that is
/// (2ℓ′ + 1) W_ℓ W_ℓ′/(A A′) − 2 ∫ w_ℓ w′ w_ℓ′ dΩ/((2ℓ + 1) A).
/// </remarks>
internal static class MeanRemovalMatrix
{
    /// <param name="own">The harmonics of w.</param>
    /// <param name="other">The map w′.</param>
    /// <returns>By ℓ, and then ℓ′.</returns>
    public static double[,] Of(Healpix grid, Harmonics own, float[] other, double[] crossSpectrum, double area, double otherArea)
    {
        int size = own.Lmax + 1;
        double[,] overlaps = Overlaps(grid, own, other), matrix = new double[size, size];
        for (int l = 0; l < size; l++)
        {
            for (int source = 0; source < size; source++)
            {
                double ofMeans = ((2 * source) + 1) * crossSpectrum[l] * crossSpectrum[source] / (area * otherArea);
                double overlap = overlaps[Math.Max(l, source), Math.Min(l, source)];
                matrix[l, source] = ofMeans - (2 * overlap / (((2 * l) + 1) * area));
            }
        }

        return matrix;
    }

    /// <summary>∫ w_ℓ w′ w_ℓ′ dΩ for ℓ′ ≤ ℓ.</summary>
    private static double[,] Overlaps(Healpix grid, Harmonics own, float[] other)
    {
        double[,] sums = new double[own.Lmax + 1, own.Lmax + 1];
        double[][] degrees = [.. Enumerable.Range(0, own.Lmax + 1).Select(_ => new double[4 * grid.Nside])];
        for (int ring = 1; ring < 4 * grid.Nside; ring++)
        {
            int length = grid.RingLength(ring);
            double[] weights = [.. other.AsSpan(grid.RingStarts[ring], length)], weighted = new double[length];
            if (Array.TrueForAll(weights, weight => weight == 0))
                continue;

            FillDegrees(grid, ring, own, degrees);
            for (int l = 0; l <= own.Lmax; l++)
            {
                TensorPrimitives.Multiply<double>(degrees[l].AsSpan(0, length), weights, weighted);
                for (int source = 0; source <= l; source++)
                    sums[l, source] += grid.PixelArea * TensorPrimitives.Dot<double>(weighted, degrees[source].AsSpan(0, length));
            }
        }

        return sums;
    }

    /// <summary>Σₘ a_ℓm Y_ℓm along one ring, for each ℓ.</summary>
    private static void FillDegrees(Healpix grid, int ring, Harmonics own, double[][] degrees)
    {
        int length = grid.RingLength(ring);
        var (height, sine) = grid.Colatitude(Math.Min(ring, (4 * grid.Nside) - ring));
        double cosine = ring > 2 * grid.Nside ? -height : height, shift = grid.IsShifted(ring) ? 0.5 : 0;
        double[] norms = Legendre.LogSectoralNorms(own.Lmax), cosines = new double[length], sines = new double[length];
        Array.ForEach(degrees, Array.Clear);
        for (int m = 0; m <= own.Lmax; m++)
        {
            for (int j = 0; j < length; j++)
                (sines[j], cosines[j]) = double.SinCosPi(2 * m * (j + shift) / length);

            double previous = 0, present = (m == 0 ? 1 : 2) * Math.Exp(norms[m]) * Math.Pow(-sine, m);
            for (int l = m; l <= own.Lmax; l++)
            {
                Complex amplitude = present * own.Order(m)[l - m];
                Span<double> part = degrees[l].AsSpan(0, length);
                TensorPrimitives.MultiplyAdd<double>(cosines, amplitude.Real, part, part);
                TensorPrimitives.MultiplyAdd<double>(sines, -amplitude.Imaginary, part, part);
                double next = ((cosine * present) - (l == m ? 0 : Legendre.Epsilon(l, m) * previous)) / Legendre.Epsilon(l + 1, m);
                (previous, present) = (present, next);
            }
        }
    }
}
