using MathNet.Numerics.Interpolation;

namespace CovFlow.Models;

/// <summary>The comoving distance c ∫ dz/H in Mpc/h, and its inverse, out to z = 1000.</summary>
internal sealed class Distances
{
    /// <summary>c/H₀ in Mpc/h.</summary>
    public const double HubbleLength = 2997.92458;

    private const int Steps = 2000;
    private const double Step = 7.0 / Steps;

    private readonly CubicSpline distance, logExpansion;

    public Distances(Cosmology cosmology)
    {
        double[] u = [.. Enumerable.Range(0, Steps + 1).Select(i => i * Step)], r = new double[Steps + 1];
        for (int i = 0; i < Steps; i++)
            r[i + 1] = r[i] + (Step / 6 * (Slope(u[i]) + (4 * Slope(u[i] + (Step / 2))) + Slope(u[i + 1])));
        distance = CubicSpline.InterpolateHermiteSorted(u, r, [.. u.Select(Slope)]);
        logExpansion = CubicSpline.InterpolateHermiteSorted(r, u, [.. u.Select(value => 1 / Slope(value))]);

        // dr/du, for u = ln(1 + z).
        double Slope(double value) => HubbleLength * Math.Exp(value) / cosmology.Expansion(Math.Exp(-value));
    }

    public double At(double redshift) => distance.Interpolate(Math.Log(1 + redshift));

    public double RedshiftAt(double comovingDistance) => Math.Exp(logExpansion.Interpolate(comovingDistance)) - 1;
}
