namespace CovFlow.Campaigns;

/// <summary>The <c>[survey_power]</c> section: the power spectrum multipoles of a light cone.</summary>
public sealed record SurveyPowerSettings
{
    /// <summary>P in the weights 1/(1 + n̄P) of Feldman, Kaiser &amp; Peacock (1994), in (Mpc/h)³. With 0, all weigh the same.</summary>
    [Range(Min = 0)]
    public double PFkp { get; init; } = 10_000;
}
