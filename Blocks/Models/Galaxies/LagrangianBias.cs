using MathNet.Numerics.Interpolation;

namespace CovFlow.Models;

/// <summary>
/// b_L(k), the linear response of the galaxies' initial number density to the linear field. The Eulerian bias is 1 + b_L.
/// </summary>
internal static class LagrangianBias
{
    /// <summary>
    /// (b − 1)(1 + x) e^(−x) with x = k²R²/2, which like the bias of peaks is flat on large scales and vanishes on small.
    /// </summary>
    public static Func<double, double> Smoothed(double bias, double radius) => k =>
    {
        double x = k * k * radius * radius / 2;
        return (bias - 1) * (1 + x) * Math.Exp(-x);
    };

    /// <summary>
    /// A cubic spline through the Eulerian bias at k = 0 and at some wavenumbers. Beyond the last it falls off as a Gaussian.
    /// </summary>
    public static Func<double, double> Through(double bias, IReadOnlyList<double> wavenumbers, IReadOnlyList<double> biases)
    {
        var spline = CubicSpline.InterpolateBoundariesSorted(
            [0, .. wavenumbers], [bias, .. biases], SplineBoundaryCondition.FirstDerivative, 0, SplineBoundaryCondition.FirstDerivative, 0);
        double last = wavenumbers[^1], width = last / 2;
        return k => k < last ? spline.Interpolate(k) - 1 : (biases[^1] - 1) * Math.Exp(-Math.Pow((k - last) / width, 2));
    }
}
