namespace CovFlow.Campaigns;

internal enum Grade
{
    Good,
    Doubtful,
    Bad,
}

/// <summary>The answer to one of the questions that the report opens with.</summary>
internal sealed record Finding(Grade Grade, string Answer, string Reason);
