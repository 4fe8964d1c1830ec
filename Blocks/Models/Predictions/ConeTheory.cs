namespace CovFlow.Models;

/// <param name="Model">The objects' own power along a cone, from <see cref="PowerByRadius"/>.</param>
/// <param name="Table">The input's; null where it is known only on the grid.</param>
internal sealed record ConeEvolution(ConeSpectrum<double[]> Model, ConeSpectrum<PowerSpectrum>? Table)
{
    /// <summary>The input that the theory's field was solved for.</summary>
    public PowerSpectrum? Strongest { get; init; }
}

/// <param name="Reach">The greatest |k|/k_f in <paramref name="Model"/>.</param>
/// <param name="Model">The objects' own power along the cone; null where it is not known.</param>
/// <param name="Table">The input's; null where it is known only on the grid.</param>
internal sealed record ConeTheory(Survey Survey, int Reach, ConeSpectrum<double[]>? Model, ConeSpectrum<PowerSpectrum>? Table)
{
    /// <summary>Null unless the objects have velocities.</summary>
    public ConeVelocities? Velocities { get; init; }
}

/// <param name="Divergence">P_θθ as the objects feel it, from <see cref="PowerByRadius"/>.</param>
/// <param name="Coherence">The correlation coefficient of δ and θ in each of the <see cref="RadialBins"/>.</param>
/// <param name="Amplitude">What θ is multiplied by at each redshift.</param>
/// <param name="RmsShift">That of one component of the coherent v/(aH), in Mpc/h, where the amplitude is 1.</param>
/// <param name="Random">Null where the velocities have no random part.</param>
internal sealed record ConeVelocities(
    double[] Divergence, double[] Coherence, Func<double, double> Amplitude, double RmsShift, RandomSpeeds? Random)
{
    public double RmsShiftAt(double redshift) => RmsShift * Amplitude(redshift);
}
