namespace CovFlow.Campaigns;

/// <summary>
/// The <c>[modes]</c> section: draws that lower the noise of the mean (Angulo &amp; Pontzen 2016). They do not give a covariance.
/// </summary>
public sealed record ModeSettings
{
    /// <summary>Gives every Gaussian mode its rms amplitude.</summary>
    public bool FixedAmplitude { get; init; }

    /// <summary>Gives each odd realisation the modes of the one before, with the opposite sign.</summary>
    public bool Paired { get; init; }
}
