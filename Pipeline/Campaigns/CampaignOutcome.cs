namespace CovFlow.Campaigns;

/// <summary>How a run ended.</summary>
/// <param name="IsComplete">False if it was cancelled first; the same folder then resumes it.</param>
/// <param name="Realisations">How many the estimates rest on, those of earlier runs included.</param>
/// <param name="Estimates">
/// By the name of the statistic, with "joint" for them all together if there are several. Empty if the run was cancelled during set-up.
/// </param>
public sealed record CampaignOutcome(
    bool IsComplete,
    long Realisations,
    IReadOnlyDictionary<string, StatisticEstimate> Estimates,
    IReadOnlyList<CampaignMessage> Messages)
{
    /// <summary>The model's prediction of each mean, NaN where it has none.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<double>> Expected =>
        Estimates.ToDictionary(each => each.Key, each => each.Value.Columns["expected"]);
}
