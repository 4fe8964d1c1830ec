using MathNet.Numerics;

namespace CovFlow.Models;

/// <summary>The named distributions of Brown (2013), in their standard forms. Position and scale are set later, by the spectrum.</summary>
internal static class Shapes
{
    public static QuantileTable Normal() => QuantileTable.Of(u => u);

    public static QuantileTable Uniform() => QuantileTable.Of(StandardNormal.Below);

    public static QuantileTable Laplace() => QuantileTable.Of(u => -Math.Sign(u) * Math.Log(2 * StandardNormal.Below(-Math.Abs(u))));

    /// <summary>F(x) = xᵖ/(1 + xᵖ). Its moments exist below order p.</summary>
    public static QuantileTable LogLogistic(double p) =>
        QuantileTable.Of(u => Math.Pow(StandardNormal.Below(u) / StandardNormal.Below(-u), 1 / p));

    /// <summary>ln x is normal, with standard deviation s.</summary>
    public static QuantileTable Lognormal(double s) => QuantileTable.Of(u => Math.Exp(s * u));

    /// <summary>p(x) ∝ x^(d − 1) exp(−xᵖ), which holds the gamma, χ², χ, Weibull and Nakagami families.</summary>
    /// <remarks>It is integrated in ln x, where it has one smooth peak even if it diverges at x = 0.</remarks>
    public static QuantileTable GeneralisedGamma(double d, double p) =>
        CumulativeTable.OfLogDensity(t => (d * t) - (d / p * SpecialFunctions.Expm1(p * t)), peak: 0).ToQuantiles().Select(Math.Exp);

    /// <summary>p(x) ∝ exp(−|x|ᵖ).</summary>
    public static QuantileTable GeneralisedError(double p)
    {
        var logModulus = CumulativeTable.OfLogDensity(t => t - Math.Exp(p * t), peak: -Math.Log(p) / p);
        return QuantileTable.Of(
            u => u == 0 ? 0 : Math.Sign(u) * Math.Exp(logModulus.At(-StandardNormal.Quantile(2 * StandardNormal.Below(-Math.Abs(u))))));
    }

    /// <summary>p(x) = 2 φ(x) Φ(αx).</summary>
    public static QuantileTable SkewNormal(double alpha) =>
        CumulativeTable.OfLogDensity(x => Math.Log(StandardNormal.Below(alpha * x)) - (x * x / 2), peak: 0).ToQuantiles();

    /// <summary>p(x) ∝ x³/(eˣ − 1).</summary>
    public static QuantileTable Planck() =>
        CumulativeTable.OfLogDensity(t => (4 * t) - Math.Log(SpecialFunctions.Expm1(Math.Exp(t))), peak: 1.4).ToQuantiles()
            .Select(Math.Exp);

    /// <summary>
    /// A unit normal with an Edgeworth expansion, cut off where that is negative and renormalised (Kitaura 2012, Eqs. 23 and 49).
    /// </summary>
    /// <param name="kurtosis">Null stops at the skewness term. Otherwise the next order is added whole, with its term in skewness².</param>
    public static QuantileTable Edgeworth(double skewness, double? kurtosis) => CumulativeTable.OfDensity(
        x =>
        {
            double x2 = x * x, series = 1 + (skewness * x * (x2 - 3) / 6);
            if (kurtosis is { } excess)
                series += (excess * ((x2 * (x2 - 6)) + 3) / 24) + (skewness * skewness * ((x2 * ((x2 * (x2 - 15)) + 45)) - 15) / 72);
            return StandardNormal.Density(x) * Math.Max(0, series);
        },
        -12,
        12).ToQuantiles();
}
