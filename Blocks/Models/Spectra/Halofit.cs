using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace CovFlow.Models;

/// <summary>The non-linear spectrum of matter: a quasi-linear term and a one-halo term (Takahashi et al. 2012, Appendix).</summary>
/// <remarks>The fit is to models of constant w. Where w changes, it is given w at the redshift.</remarks>
internal sealed class Halofit : PowerSpectrum
{
    /// <summary>The range in which the non-linear scale is sought, in h/Mpc.</summary>
    public const double LeastScale = 1e-3, GreatestScale = 1e3;

    /// <summary>The integrals over y = kR. The filter exp(−y²) leaves nothing beyond the last.</summary>
    private const double FirstY = 1e-7, LastY = 7;
    private const int Steps = 2048;

    private readonly PowerSpectrum linear;
    private readonly double a, b, c, gamma, alpha, beta, nu, f1, f2, f3;

    private Halofit(PowerSpectrum linear, double radius, Cosmology cosmology, double redshift)
    {
        this.linear = linear;
        var (_, slope, curvature) = FilteredVariance(linear, radius);
        double n = -3 - slope, matter = cosmology.MatterShare(1 / (1 + redshift));
        double darkEnergy = (1 - matter) * (1 + cosmology.EquationOfState(1 / (1 + redshift)));
        (Scale, Index) = (1 / radius, n);

        a = Math.Pow(10, Polynomial.Evaluate(n, 1.5222, 2.8553, 2.3706, 0.9903, 0.2250) - (0.6038 * curvature) + (0.1749 * darkEnergy));
        b = Math.Pow(10, Polynomial.Evaluate(n, -0.5642, 0.5864, 0.5716) - (1.5474 * curvature) + (0.2279 * darkEnergy));
        c = Math.Pow(10, Polynomial.Evaluate(n, 0.3698, 2.0404, 0.8161) + (0.5869 * curvature));
        gamma = 0.1971 - (0.0843 * n) + (0.8460 * curvature);
        alpha = Math.Abs(Polynomial.Evaluate(n, 6.0835, 1.3373, -0.1959) - (5.5274 * curvature));
        beta = Polynomial.Evaluate(n, 2.0379, -0.7354, 0.3157, 1.2490, 0.3980) - (0.1682 * curvature);
        nu = Math.Pow(10, 5.2105 + (3.6902 * n));
        (f1, f2, f3) = (Math.Pow(matter, -0.0307), Math.Pow(matter, -0.0585), Math.Pow(matter, 0.0743));
    }

    /// <summary>k_σ in h/Mpc: the linear field has unit variance under a Gaussian filter of radius 1/k_σ.</summary>
    public double Scale { get; }

    /// <summary>n_eff, the slope of the linear spectrum there.</summary>
    public double Index { get; }

    /// <param name="linear">At the redshift.</param>
    /// <returns>Null if the spectrum has no non-linear scale.</returns>
    public static Halofit? Of(PowerSpectrum linear, Cosmology cosmology, double redshift)
    {
        double smallest = -Math.Log(GreatestScale), largest = -Math.Log(LeastScale);
        if (!(Excess(smallest) > 0 && Excess(largest) < 0))
            return null;
        return new(linear, Math.Exp(Brent.FindRoot(Excess, smallest, largest, accuracy: 1e-10)), cosmology, redshift);

        double Excess(double logRadius) => Math.Log(FilteredVariance(linear, Math.Exp(logRadius)).Variance + double.Epsilon);
    }

    public override double At(double k)
    {
        double perPower = k * k * k / (2 * Math.PI * Math.PI), delta = perPower * linear.At(k), y = k / Scale;

        // A spectrum that is cut off stays so.
        if (delta == 0)
            return 0;
        double quasiLinear = delta * Math.Pow(1 + delta, beta) / (1 + (alpha * delta)) * Math.Exp(-(y / 4) - (y * y / 8));
        double oneHalo = a * Math.Pow(y, 3 * f1) / (1 + (b * Math.Pow(y, f2)) + Math.Pow(c * f3 * y, 3 - gamma));
        return (quasiLinear + (oneHalo / (1 + (nu / (y * y))))) / perPower;
    }

    /// <summary>σ² = ∫ Δ²(k) exp(−k²R²) d ln k, with d ln σ²/d ln R and C = −d² ln σ²/d(ln R)².</summary>
    private static (double Variance, double Slope, double Curvature) FilteredVariance(PowerSpectrum linear, double radius)
    {
        double step = Math.Log(LastY / FirstY) / Steps, variance = 0, first = 0, second = 0;
        for (int i = 0; i < Steps; i++)
        {
            double y = FirstY * Math.Exp((i + 0.5) * step), k = y / radius;
            double term = step * k * k * k * linear.At(k) / (2 * Math.PI * Math.PI) * Math.Exp(-y * y);
            variance += term;
            first -= 2 * y * y * term;
            second += 4 * y * y * ((y * y) - 1) * term;
        }

        double slope = first / variance;
        return (variance, slope, (slope * slope) - (second / variance));
    }
}
