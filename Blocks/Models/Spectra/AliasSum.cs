using System.Runtime.CompilerServices;

namespace CovFlow.Models;

/// <summary>The spectrum of a field sampled on a grid: Σₙ P(|k − 2n k_N|) (Baratta et al. 2020, Eq. 11).</summary>
/// <remarks>The sum does not converge for cosmological spectra, so its order is part of the model.</remarks>
internal static class AliasSum
{
    /// <param name="order">Each component of n runs from −order to order; 0 gives the spectrum itself.</param>
    public static Octant Of(PowerSpectrum spectrum, Box box, int order, Team team)
    {
        double[] power = spectrum.BySquaredIndex(box.Fundamental, LargestSquare(box.Size, order), team);
        var sum = new Octant(box.Size);
        int[][] squares = [.. Enumerable.Range(0, sum.Extent).Select(m =>
            Enumerable.Range(-order, (2 * order) + 1).Select(n => (m - (n * box.Size)) * (m - (n * box.Size))).ToArray())];

        // The sum is symmetric in the three axes: work out y ≥ z ≥ x, and copy the rest.
        team.For(sum.Extent, (x, _) =>
        {
            for (int z = x; z < sum.Extent; z++)
                SumRow(power, squares, x, z, sum.Row(x, z));
        });
        sum.ForRows(team, (x, z, row) =>
        {
            int low = Math.Min(x, z), high = Math.Max(x, z);
            for (int y = 0; y < high; y++)
                row[y] = y < low ? sum[y, high, low] : sum[low, high, y];
            if (z < x)
                sum.Row(z, x)[high..].CopyTo(row[high..]);
        });
        return sum;
    }

    /// <summary>The largest |k|²/k_f² that the sum reaches.</summary>
    public static int LargestSquare(int size, int order) => 3 * ((order * size) + (size / 2)) * ((order * size) + (size / 2));

    /// <summary>That |k| in h/Mpc.</summary>
    public static double HighestK(Box box, int order) => Math.Sqrt(LargestSquare(box.Size, order)) * box.Fundamental;

    [MethodImpl(Jit.Kernel)]
    private static void SumRow(double[] power, int[][] squares, int x, int z, Span<double> row)
    {
        foreach (int xSquare in squares[x])
        {
            foreach (int zSquare in squares[z])
            {
                for (int y = z; y < row.Length; y++)
                {
                    double sum = 0;
                    foreach (int ySquare in squares[y])
                        sum += power[xSquare + zSquare + ySquare];
                    row[y] += sum;
                }
            }
        }
    }
}
