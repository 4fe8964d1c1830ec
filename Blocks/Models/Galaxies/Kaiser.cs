namespace CovFlow.Models;

/// <summary>Linear redshift-space distortions: P(k, μ) = (b + fμ²)² P(k) (Kaiser 1987).</summary>
internal static class Kaiser
{
    /// <summary>P_ℓ/P for ℓ = 0, 2 or 4.</summary>
    public static double Factor(int ell, double bias, double f) => ell switch
    {
        0 => (bias * bias) + (2 * bias * f / 3) + (f * f / 5),
        2 => (4 * bias * f / 3) + (4 * f * f / 7),
        _ => 8 * f * f / 35,
    };

    /// <summary>The bias that gives this P₀/P; negative if velocities alone give more.</summary>
    public static double BiasFor(double monopoleFactor, double f) => Math.Sqrt(Math.Max(0, monopoleFactor - (4 * f * f / 45))) - (f / 3);
}
