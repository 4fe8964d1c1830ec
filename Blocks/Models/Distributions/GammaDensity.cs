using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace CovFlow.Models;

/// <summary>
/// A density with the generalised gamma distribution, ρ^(d − 1) exp(−ρᵖ). The power p sets the tail, and the variance sets d.
/// </summary>
/// <remarks>It tends to the lognormal as p tends to 0. A larger p has a lighter tail, and a negative one a heavier tail.</remarks>
internal sealed class GammaDensity(double power) : Distribution
{
    /// <summary>Nearer to the lognormal than this, the gamma functions lose their digits.</summary>
    private const double LeastPower = 0.01;

    /// <summary>A solver asks for a new member at each step, so they are made more coarsely than a fixed shape is.</summary>
    private const int Samples = 1 << 14;

    private readonly double p = Math.CopySign(Math.Max(LeastPower, Math.Abs(power)), power);

    public override IEnumerable<double> Fingerprint => [4, p];

    public override LocalMap WithVariance(double variance)
    {
        // ρᵖ is a gamma deviate of shape a = d/p, so ⟨ρⁿ⟩ = Γ(a + n/p)/Γ(a).
        double least = Math.Max(0, -2 / p);
        double logExcess = Brent.FindRoot(log => LogMeanSquare(least + Math.Exp(log)) - Math.Log(1 + variance), -20, 60, 1e-12, 300);
        double a = least + Math.Exp(logExcess);
        var logDensity = CumulativeTable.OfLogDensity(t => a * ((p * t) - SpecialFunctions.Expm1(p * t)), peak: 0, Samples);
        QuantileTable contrast = QuantileTable.Of(deviate => Math.Exp(logDensity.At(deviate))).AsContrast();
        return new TabulatedMap(contrast, new MehlerSeries(contrast), variance);
    }

    /// <summary>ln(⟨ρ²⟩/⟨ρ⟩²): the second difference of ln Γ, which is its second derivative once a is large.</summary>
    private double LogMeanSquare(double a)
    {
        double step = 1 / p, middle = a + step;
        if (middle > 1e3 * Math.Max(1, Math.Abs(step)))
            return step * step / (middle - 0.5);
        return SpecialFunctions.GammaLn(middle + step) - (2 * SpecialFunctions.GammaLn(middle)) + SpecialFunctions.GammaLn(a);
    }
}
