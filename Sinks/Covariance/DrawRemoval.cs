namespace CovFlow.Sinks;

/// <summary>Deleting a draw of m realisations, of n in all, changes a covariance by ΔCᵢⱼ = (m Cᵢⱼ − Rᵢⱼ)/(n − m − 1).</summary>
/// <remarks>
/// Rᵢⱼ = m n/(n − m) uᵢuⱼ + m vᵢvⱼ, where u is the draw's mean less the mean of all, and v is half the difference within a pair.
/// Over G draws, the jackknife variance of Cᵢⱼ is (G − 1)/G Σ ΔCᵢⱼ².
/// </remarks>
/// <param name="Members">m: 2 for a pair, and 1 for a realisation without its partner.</param>
internal readonly record struct DrawRemoval(int Members, long Count)
{
    /// <summary>The factor of uᵢuⱼ in R.</summary>
    public double MeanWeight => (double)Members * Count / (Count - Members);

    /// <summary>1/(n − m − 1)².</summary>
    public double Scale => 1 / ((Count - Members - 1.0) * (Count - Members - 1.0));

    public static double JackknifeFactor(long draws) => draws < 3 ? double.NaN : (draws - 1.0) / draws;
}
