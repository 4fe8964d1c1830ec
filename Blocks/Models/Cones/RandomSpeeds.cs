namespace CovFlow.Models;

/// <summary>The random radial velocities of a cone's objects: normal, with the variance β(1 + δ)^α, for a lognormal 1 + δ.</summary>
/// <param name="Beta">In (km/s)².</param>
/// <param name="ContrastVarianceAt">The variance of δ at a redshift.</param>
/// <param name="UniformVariance">A further variance that is the same everywhere, in (km/s)².</param>
internal sealed record RandomSpeeds(double Alpha, double Beta, Func<double, double> ContrastVarianceAt, double UniformVariance = 0)
{
    private const double SpeedOfLight = 100 * Distances.HubbleLength;

    /// <summary>The five-point Gauss–Hermite rule for a standard normal deviate.</summary>
    private static readonly (double Node, double Weight)[] NormalRule =
    [
        (-2.856970014, 0.011257411), (-1.355626180, 0.222075922), (0, 0.533333334), (1.355626180, 0.222075922), (2.856970014, 0.011257411),
    ];

    /// <summary>The rms errors of redshift that the objects at a redshift have, each with its share of them.</summary>
    /// <remarks>Over objects, ln(1 + δ) is normal with the mean +s²/2 and the variance s². Uneven is the share of the error's
    /// variance that depends on δ.</remarks>
    public (double Rms, double Share, double Uneven)[] RedshiftErrorsAt(double redshift)
    {
        double atMeanDensity = (1 + redshift) * Math.Sqrt(Beta) / SpeedOfLight;
        double uniform = (1 + redshift) * Math.Sqrt(UniformVariance) / SpeedOfLight;
        if (Alpha == 0)
            return [(double.Hypot(atMeanDensity, uniform), 1, 0)];
        double logVariance = Math.Log(1 + ContrastVarianceAt(redshift));
        return [.. NormalRule.Select(point => With(atMeanDensity * Math.Exp(Alpha / 2 * LogDensity(point.Node)), point.Weight))];

        (double, double, double) With(double uneven, double share) =>
            (double.Hypot(uneven, uniform), share, uniform == 0 ? 1 : Math.Pow(uneven / double.Hypot(uneven, uniform), 2));

        double LogDensity(double deviate) => (logVariance / 2) + (deviate * Math.Sqrt(logVariance));
    }

    /// <summary>The share of objects that are seen above a redshift, and the response of their number to δ.</summary>
    /// <remarks>A denser place has faster objects too, so the response is Φ + α σ² ∂Φ/∂σ².</remarks>
    /// <param name="height">How far the objects' true redshift is above that one.</param>
    public (double Share, double Response) SeenAbove(double height, (double Rms, double Share, double Uneven)[] errors)
    {
        const double NegligibleSigmas = 7;
        double above = 0, widening = 0;
        foreach (var (rms, share, uneven) in errors)
        {
            double x = height / rms;
            if (x > NegligibleSigmas)
                above += share;
            if (Math.Abs(x) > NegligibleSigmas)
                continue;
            above += share * StandardNormal.Below(x);
            widening -= share * uneven * x / 2 * Math.Exp(-x * x / 2) / Math.Sqrt(2 * Math.PI);
        }

        return (above, above + (Alpha * widening));
    }
}
