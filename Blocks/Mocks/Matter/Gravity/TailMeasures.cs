namespace CovFlow.Mocks;

/// <summary>How far a density is from Gaussian, by two integrals of its trispectrum.</summary>
/// <param name="Kurtosis">The excess kurtosis after a Gaussian smoothing.</param>
/// <param name="BandVariance">V Var(P)/P² of a band of k about the inverse of that smoothing's radius.</param>
internal readonly record struct TailMeasures(double Kurtosis, double BandVariance)
{
    /// <summary>Keeps the logarithm finite where a nearly Gaussian field's kurtosis is zero but for noise.</summary>
    private const double NegligibleKurtosis = 0.1;

    /// <summary>These measures of a small sample, scaled by how far a large one was from it at a nearby tail.</summary>
    public TailMeasures Corrected(TailMeasures small, TailMeasures large) =>
        new(((3 + Kurtosis) * (3 + large.Kurtosis) / (3 + small.Kurtosis)) - 3, BandVariance * large.BandVariance / small.BandVariance);

    /// <summary>The logarithm of the geometric mean of the two ratios to other measures. It is positive for a heavier tail.</summary>
    public double Excess(TailMeasures other)
    {
        double kurtosis = Math.Log((NegligibleKurtosis + Math.Max(0, Kurtosis)) / (NegligibleKurtosis + Math.Max(0, other.Kurtosis)));
        double variance = Math.Log(BandVariance / other.BandVariance);

        // A spectrum that has no power in the band leaves the kurtosis alone to go by.
        return double.IsFinite(variance) ? (kurtosis + variance) / 2 : kurtosis;
    }
}
