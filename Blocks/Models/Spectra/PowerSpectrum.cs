using MathNet.Numerics.Integration;

namespace CovFlow.Models;

/// <summary>An isotropic P(k) in (Mpc/h)³, with ξ(r) = ∫ d³k/(2π)³ P(k) e^(ik·r).</summary>
internal abstract class PowerSpectrum
{
    /// <summary>The power at k > 0, in h/Mpc.</summary>
    public abstract double At(double k);

    /// <summary>The rms of the field in spheres of the given radius.</summary>
    public double Sigma(double radius) => Math.Sqrt(SimpsonRule.IntegrateComposite(
        logX =>
        {
            double x = Math.Exp(logX), k = x / radius;
            double window = x < 0.01 ? 1 - (x * x / 10) : 3 * (Math.Sin(x) - (x * Math.Cos(x))) / (x * x * x);
            return k * k * k * At(k) * window * window / (2 * Math.PI * Math.PI);
        },
        Math.Log(1e-4),
        Math.Log(1e3),
        8192));

    /// <summary>factor · P(k) · exp(−k²R²).</summary>
    public PowerSpectrum Scaled(double factor, double smoothing = 0) => new ScaledSpectrum(this, factor, smoothing);

    /// <summary>The spectrum whose logarithm is this share of the way to another's.</summary>
    public PowerSpectrum Towards(PowerSpectrum other, double share) => new BlendedSpectrum(this, other, share);

    /// <summary>
    /// P(k_f √s) for every whole s up to <paramref name="largestSquare"/>, with P(0) = 0: a box's modes have no other moduli.
    /// </summary>
    public double[] BySquaredIndex(double fundamental, int largestSquare, Team team)
    {
        const int Batch = 4096;
        double[] values = new double[largestSquare + 1];
        team.For((largestSquare / Batch) + 1, (batch, _) =>
        {
            for (int square = Math.Max(1, batch * Batch); square < Math.Min(values.Length, (batch + 1) * Batch); square++)
                values[square] = At(fundamental * Math.Sqrt(square));
        });
        return values;
    }

    private sealed class BlendedSpectrum(PowerSpectrum from, PowerSpectrum to, double share) : PowerSpectrum
    {
        public override double At(double k) => Math.Pow(from.At(k), 1 - share) * Math.Pow(to.At(k), share);
    }

    private sealed class ScaledSpectrum(PowerSpectrum inner, double factor, double smoothing) : PowerSpectrum
    {
        public override double At(double k) => factor * inner.At(k) * (smoothing == 0 ? 1 : Math.Exp(-k * k * smoothing * smoothing));
    }
}
