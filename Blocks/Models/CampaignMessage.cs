namespace CovFlow.Campaigns;

/// <summary>Something that the user should know, in whole sentences.</summary>
/// <param name="IsWarning">Whether it may affect what the results can be used for.</param>
public sealed record CampaignMessage(string Text, bool IsWarning)
{
    /// <summary>Set where the message is about an input that an earlier release read otherwise, so that their samples never mix.</summary>
    internal Feature? Correction { get; init; }

    internal static CampaignMessage Note(FormattableString text) => new(FormattableString.Invariant(text), IsWarning: false);

    internal static CampaignMessage Warning(FormattableString text) => new(FormattableString.Invariant(text), IsWarning: true);
}
