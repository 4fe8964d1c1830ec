using MathNet.Numerics;

namespace CovFlow.Models;

internal static class StandardNormal
{
    public static double Density(double x) => Math.Exp(-x * x / 2) / Constants.Sqrt2Pi;

    /// <summary>Φ(x), with full relative precision in the lower tail.</summary>
    public static double Below(double x) => SpecialFunctions.Erfc(-x / Constants.Sqrt2) / 2;

    public static double Quantile(double probability) => -Constants.Sqrt2 * SpecialFunctions.ErfcInv(2 * probability);
}
