using System.Numerics.Tensors;
using MathNet.Numerics.RootFinding;

namespace CovFlow.Models;

/// <summary>The factor exp(−k²R²), which changes a spectrum's variance and leaves its large scales alone.</summary>
internal static class VarianceFilter
{
    /// <summary>The most that the filter may do at the Nyquist frequency, in e-folds. Rescaling does the rest.</summary>
    private const double StrongestCut = 20, StrongestBoost = 3;

    /// <summary>The R² that gives the spectrum this variance, or comes nearest to it.</summary>
    public static double SquareFor(Box box, Octant power, double variance, Team team)
    {
        double unit = 1 / (box.Nyquist * box.Nyquist);
        if (Excess(StrongestCut) >= 0)
            return unit * StrongestCut;
        return unit * (Excess(-StrongestBoost) <= 0 ? -StrongestBoost : Brent.FindRoot(Excess, -StrongestBoost, StrongestCut, 1e-9));

        double Excess(double strength)
        {
            double[][] factors = Factors(box, unit * strength);
            double[] weights = [.. factors[1].Select((factor, y) => factor * power.Y.Copies(y))];
            double sum = power.SumRows(team, (x, z, row) => factors[0][x] * factors[2][z] * TensorPrimitives.Dot<double>(row, weights));
            return Math.Log(sum / (box.Volume * variance));
        }
    }

    public static void Apply(Box box, Octant power, double square, Team team)
    {
        if (square != 0)
            power.MultiplyByAxes(Factors(box, square), team);
    }

    private static double[][] Factors(Box box, double square) => box.Shape.ByAxis(axis =>
    {
        double step = box.Fundamental * ((double)box.Shape.Longest / axis.Size);
        return Enumerable.Range(0, axis.Extent).Select(m => Math.Exp(-square * Math.Pow(m * step, 2))).ToArray();
    });
}
