namespace CovFlow.Models;

/// <summary>The power of the modes with each |k|²/k_f², added up.</summary>
internal static class PowerBySquare
{
    /// <summary>
    /// That of a grid's field once it is interpolated, W²(k) P(k), with the grid's aliases, out to |k|/k_f = <paramref name="reach"/>.
    /// </summary>
    public static double[] Of(Octant power, int interpolationOrder, int reach)
    {
        double[] sums = new double[(reach * reach) + 1];
        double[] weights =
            [.. BSpline.Windows(2 * interpolationOrder, power.Size, reach + 1).Select((window, m) => m == 0 ? window : 2 * window)];
        int[] folded = [.. Enumerable.Range(0, reach + 1).Select(power.Fold)];
        for (int x = 0; x <= reach; x++)
        {
            for (int z = 0; z <= reach; z++)
            {
                Span<double> row = power.Row(folded[x], folded[z]);
                for (int y = 0, square = (x * x) + (z * z); square < sums.Length; square += (2 * y++) + 1)
                    sums[square] += weights[x] * weights[z] * weights[y] * row[folded[y]];
            }
        }

        return sums;
    }
}
