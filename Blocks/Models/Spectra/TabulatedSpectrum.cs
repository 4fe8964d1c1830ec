using MathNet.Numerics.Interpolation;

namespace CovFlow.Models;

/// <summary>A cubic spline through ln P against ln k, continued beyond each end by the power law through the last two rows.</summary>
internal sealed class TabulatedSpectrum : PowerSpectrum
{
    private readonly double[] logK, logPower;
    private readonly CubicSpline spline;

    /// <param name="k">Ascending and positive.</param>
    /// <param name="highSlope">In place of that of the last two rows.</param>
    public TabulatedSpectrum(double[] k, double[] power, double? highSlope = null)
    {
        logK = [.. k.Select(value => Math.Log(value))];
        logPower = [.. power.Select(value => Math.Log(value))];
        LowSlope = (logPower[1] - logPower[0]) / (logK[1] - logK[0]);
        HighSlope = highSlope ?? (logPower[^1] - logPower[^2]) / (logK[^1] - logK[^2]);
        spline = CubicSpline.InterpolateBoundariesSorted(
            logK, logPower, SplineBoundaryCondition.FirstDerivative, LowSlope, SplineBoundaryCondition.FirstDerivative, HighSlope);
    }

    /// <summary>The wavenumber of the last row.</summary>
    public double LastK => Math.Exp(logK[^1]);

    public double LowSlope { get; }

    public double HighSlope { get; }

    public override double At(double k)
    {
        double x = Math.Log(k);
        if (x < logK[0])
            return Math.Exp(logPower[0] + (LowSlope * (x - logK[0])));
        if (x > logK[^1])
            return Math.Exp(logPower[^1] + (HighSlope * (x - logK[^1])));
        return Math.Exp(spline.Interpolate(x));
    }
}
