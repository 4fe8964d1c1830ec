using System.Runtime.CompilerServices;

namespace CovFlow.Models;

/// <summary>The spectrum of a field sampled on a grid: Σₙ P(|k − 2n k_N|) (Baratta et al. 2020, Eq. 11).</summary>
/// <remarks>The sum does not converge for cosmological spectra, so its order is part of the model.</remarks>
internal static class AliasSum
{
    /// <param name="order">Each component of n runs from −order to order; 0 gives the spectrum itself.</param>
    public static Octant Of(PowerSpectrum spectrum, Box box, int order, Team team)
    {
        var power = new SquareTable(spectrum, box.Fundamental, LargestSquare(box, order), team);
        var sum = new Octant(box.Shape);
        double[][][] squares = [.. Enumerable.Range(0, 3).Select(axis => SquaresAlong(axis, box, order))];
        if (!box.Sides.IsCube)
        {
            sum.ForRows(team, (x, z, row) => SumRow(power, squares, x, z, row));
            return sum;
        }

        // In a cube the sum is symmetric in the three axes: work out y ≥ z ≥ x, and copy the rest.
        int[][] wholeSquares = [.. squares[0].Select(aliases => aliases.Select(square => (int)square).ToArray())];
        team.For(sum.X.Extent, (x, _) =>
        {
            for (int z = x; z < sum.Z.Extent; z++)
                SumRowOfCube(power.Whole, wholeSquares, x, z, sum.Row(x, z));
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
    public static double LargestSquare(Box box, int order) => 3 * Math.Pow(((2 * order) + 1) * box.NyquistRadius, 2);

    /// <summary>That |k| in h/Mpc.</summary>
    public static double HighestK(Box box, int order) => Math.Sqrt(LargestSquare(box, order)) * box.Fundamental;

    /// <summary>For each wavenumber of an axis, what each of its aliases adds to |k|²/k_f².</summary>
    private static double[][] SquaresAlong(int axis, Box box, int order)
    {
        int size = box.Shape[axis];
        IEnumerable<int> aliases = Enumerable.Range(-order, (2 * order) + 1);
        return [.. Enumerable.Range(0, (size / 2) + 1).Select(m => aliases.Select(n => Square(m - (n * size))).ToArray())];

        double Square(int wavenumber) => wavenumber * box.Sides.Step(axis) * wavenumber * box.Sides.Step(axis);
    }

    [MethodImpl(Jit.Kernel)]
    private static void SumRow(SquareTable power, double[][][] squares, int x, int z, Span<double> row)
    {
        foreach (double xSquare in squares[0][x])
        {
            foreach (double zSquare in squares[2][z])
            {
                for (int y = 0; y < row.Length; y++)
                {
                    double sum = 0;
                    foreach (double ySquare in squares[1][y])
                        sum += power.At(xSquare + zSquare + ySquare);
                    row[y] += sum;
                }
            }
        }
    }

    /// <summary>The same from y = z on. Whole squares need no interpolation, which makes it four times as fast.</summary>
    [MethodImpl(Jit.Kernel)]
    private static void SumRowOfCube(ReadOnlySpan<double> power, int[][] squares, int x, int z, Span<double> row)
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
