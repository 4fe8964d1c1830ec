namespace CovFlow.Models;

/// <summary>What is known of the velocities of sampled objects, for θ = −∇·v/(aH).</summary>
/// <param name="Divergence">P_θθ on the grid.</param>
/// <param name="Table">Writes rows of the P_θθ that was asked for.</param>
/// <param name="Amplitude">θ at a redshift, over θ at the campaign's.</param>
/// <param name="RandomVariance">That of the random part of one component of v/(aH), over objects.</param>
/// <param name="Alpha">The power of 1 + δ in that variance.</param>
internal sealed record VelocityTheory(
    Octant Divergence, OctantRowAction Table, Func<double, double> Amplitude, double RandomVariance, double Alpha)
{
    /// <summary>The random variance is Beta (1 + δ)^α + <see cref="UniformVariance"/>, in (km/s)².</summary>
    public double Beta { get; init; }

    public double UniformVariance { get; init; }
}
