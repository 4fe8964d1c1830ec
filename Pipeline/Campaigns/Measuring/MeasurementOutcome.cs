namespace CovFlow.Campaigns;

/// <summary>What was measured on a user's file.</summary>
/// <param name="Values">Each statistic's bins, by the statistic's name.</param>
/// <param name="Columns">The other columns of each statistic's summary, such as k, by their names.</param>
/// <param name="Objects">How many objects the file holds; 0 for a field.</param>
public sealed record MeasurementOutcome(
    IReadOnlyDictionary<string, ReadOnlyMemory<double>> Values,
    IReadOnlyDictionary<string, IReadOnlyDictionary<string, IReadOnlyList<double>>> Columns,
    long Objects,
    IReadOnlyList<CampaignMessage> Messages);
