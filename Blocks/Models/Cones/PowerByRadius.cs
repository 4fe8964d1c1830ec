using System.Numerics.Tensors;

namespace CovFlow.Models;

/// <summary>The power of the modes at each |k|, added up: by the whole number |k|²/k_f² in a cube, and else in fine steps of |k|.</summary>
internal static class PowerByRadius
{
    private const int StepsInAFundamental = 128;

    /// <summary>The |k|/k_f of an entry.</summary>
    public static double RadiusOf(int index, Box box) => box.Sides.IsCube ? Math.Sqrt(index) : (double)index / StepsInAFundamental;

    /// <summary>
    /// That of a grid's field once it is interpolated, W²(k) P(k), with the grid's aliases, out to |k|/k_f = <paramref name="reach"/>.
    /// </summary>
    public static double[] Of(Octant power, int interpolationOrder, int reach)
    {
        var sides = Sides.Of(power.Shape);
        bool isCube = sides.IsCube;
        double[] sums = new double[((isCube ? reach : StepsInAFundamental) * reach) + 1];
        double[][] weights = BSpline.WindowsOf(2 * interpolationOrder, power.Shape, reach + 1);
        foreach (double[] axis in weights)
            TensorPrimitives.Multiply(axis.AsSpan(1), 2, axis.AsSpan(1));

        int[] folded = [.. Enumerable.Range(0, reach + 1).Select(power.Y.Fold)];
        double greatestSquare = reach * reach;
        for (int x = 0; sides.Square(x, 0, 0) <= greatestSquare; x++)
        {
            for (int z = 0; sides.Square(x, 0, z) <= greatestSquare; z++)
            {
                Span<double> row = power.Row(power.X.Fold(x), power.Z.Fold(z));
                for (int y = 0; sides.Square(x, y, z) is var square && square <= greatestSquare; y++)
                {
                    int index = (int)(isCube ? square : (Math.Sqrt(square) * StepsInAFundamental) + 0.5);
                    sums[index] += weights[0][x] * weights[2][z] * weights[1][y] * row[folded[y]];
                }
            }
        }

        return sums;
    }
}
