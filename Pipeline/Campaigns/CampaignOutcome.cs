namespace CovFlow.Campaigns;

/// <summary>How a run ended.</summary>
/// <param name="IsComplete">False if it was cancelled first; the same folder then resumes it.</param>
/// <param name="Realisations">How many the estimates rest on, those of earlier runs included.</param>
/// <param name="Estimates">By the name of the statistic, with "joint" for them all together if there are several. Empty if the run was cancelled during set-up.</param>
/// <param name="Expected">The model's prediction of each mean, NaN where it has none.</param>
public sealed record CampaignOutcome(
    bool IsComplete,
    long Realisations,
    IReadOnlyDictionary<string, StatisticEstimate> Estimates,
    IReadOnlyDictionary<string, IReadOnlyList<double>> Expected,
    IReadOnlyList<CampaignMessage> Messages);
