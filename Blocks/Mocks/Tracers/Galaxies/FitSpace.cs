namespace CovFlow.Mocks;

/// <summary>
/// The parameters that a fit varies, as a vector: the bias at k = 0 and at each knot, the dispersion and its tail, and the velocity bias.
/// </summary>
/// <param name="HeldDispersion">One that is not fitted, in km/s.</param>
/// <param name="HeldTail">Likewise. A held dispersion holds the tail too.</param>
internal sealed record FitSpace(double GreatestK, double? HeldDispersion, double? HeldTail, double? HeldVelocityBias)
{
    /// <summary>The bias is fitted at this many even steps up to the greatest k.</summary>
    private const int Knots = 4;

    /// <summary>
    /// The rms of the priors, which keep a fit from following noise: on the bias's second differences over the bias, and on γ.
    /// </summary>
    private const double Roughness = 0.25, TailSpread = 0.5;

    /// <summary>The rms of the prior on the velocity bias: about how far a sample's fσ8 may be from the fiducial cosmology's.</summary>
    private const double VelocitySpread = 0.1;

    /// <summary>In km/s. Damping goes as the dispersion's square, so that is what is varied, in units of this one's.</summary>
    private const double UnitDispersion = 300;

    private const double LeastBias = 0.1, LeastScaleBias = -100, LeastTail = 0.3, GreatestTail = 3;
    private const double LeastVelocityBias = 0.5, GreatestVelocityBias = 1.5;

    private const int DispersionPlace = 1 + Knots, TailPlace = DispersionPlace + 1;

    public double[] Least => Vector(LeastBias, _ => LeastScaleBias, dispersion: 0, LeastTail, LeastVelocityBias);

    /// <summary>Changes that are small, yet well above the rounding of float32.</summary>
    public double[] Steps => Vector(0.02, _ => 0.02, dispersion: 0.02, tail: 0.05, velocityBias: 0.02);

    private double[] KnotK => [.. Enumerable.Range(1, Knots).Select(knot => Math.Round(GreatestK * knot / Knots, 6))];

    private bool VariesTheTail => HeldDispersion is null && HeldTail is null;

    public double[] Start(double bias, Func<double, double> lagrangianBias) =>
        Vector(Math.Max(LeastBias, bias), k => 1 + lagrangianBias(k), dispersion: 1, tail: 1, velocityBias: 1);

    public GalaxyParameters ParametersAt(double[] point)
    {
        double dispersion = HeldDispersion ?? Math.Round(UnitDispersion * Math.Sqrt(point[DispersionPlace]), 2);
        double tail = VariesTheTail ? Math.Min(GreatestTail, point[TailPlace]) : HeldTail ?? 1;
        return new(point[0], dispersion)
        {
            ScaleK = KnotK,
            ScaleBias = point[1..DispersionPlace],
            DispersionTail = tail,
            VelocityBias = HeldVelocityBias ?? Math.Min(GreatestVelocityBias, point[^1]),
        };
    }

    /// <summary>How far a point is from the priors, in units of their widths.</summary>
    public IEnumerable<double> PriorResiduals(double[] point)
    {
        // The bias is even in k, so the knot before k = 0 is the one after it.
        for (int knot = 0; knot < Knots; knot++)
            yield return (point[Math.Abs(knot - 1)] - (2 * point[knot]) + point[knot + 1]) / (Roughness * Math.Max(1, point[0]));
        if (VariesTheTail)
            yield return (point[TailPlace] - 1) / TailSpread;
        if (HeldVelocityBias is null)
            yield return (point[^1] - 1) / VelocitySpread;
    }

    private double[] Vector(double bias, Func<double, double> biasAt, double dispersion, double tail, double velocityBias)
    {
        List<double> vector = [bias, .. KnotK.Select(biasAt)];
        if (HeldDispersion is null)
            vector.Add(dispersion);
        if (VariesTheTail)
            vector.Add(tail);
        if (HeldVelocityBias is null)
            vector.Add(velocityBias);
        return [.. vector];
    }
}
