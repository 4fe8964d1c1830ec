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
        return unit * (Excess(StrongestCut) >= 0 ? StrongestCut : Excess(-StrongestBoost) <= 0
            ? -StrongestBoost
            : Brent.FindRoot(Excess, -StrongestBoost, StrongestCut, 1e-9));

        double Excess(double strength)
        {
            double[] factors = Factors(box, unit * strength), weights = [.. factors.Select((factor, y) => factor * power.Copies(y))];
            return Math.Log(
                power.SumRows(team, (x, z, row) => factors[x] * factors[z] * TensorPrimitives.Dot<double>(row, weights))
                    / (box.Volume * variance));
        }
    }

    public static void Apply(Box box, Octant power, double square, Team team)
    {
        if (square != 0)
            power.MultiplyByAxes(Factors(box, square), team);
    }

    private static double[] Factors(Box box, double square) =>
        [.. Enumerable.Range(0, (box.Size / 2) + 1).Select(m => Math.Exp(-square * Math.Pow(m * box.Fundamental, 2)))];
}
