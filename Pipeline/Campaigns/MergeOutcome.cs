namespace CovFlow.Campaigns;

/// <summary>What a merge found.</summary>
/// <param name="Realisations">How many different ones the merged folder holds.</param>
/// <param name="Missing">How many of those that the campaign asks for are in no folder. The messages name them.</param>
public sealed record MergeOutcome(long Realisations, long Missing, IReadOnlyList<CampaignMessage> Messages);
