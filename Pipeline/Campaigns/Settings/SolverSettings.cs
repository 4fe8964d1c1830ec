namespace CovFlow.Campaigns;

/// <summary>The <c>[solver]</c> section: how the spectrum of the Gaussian field is found.</summary>
public sealed record SolverSettings
{
    public SolverMethod Method { get; init; } = SolverMethod.Auto;

    /// <summary>Consent to run even though some shell below half Nyquist misses its target by over 1%.</summary>
    [Bookkeeping]
    public bool AllowMismatch { get; init; }
}
