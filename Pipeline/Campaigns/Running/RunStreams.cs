namespace CovFlow.Campaigns;

/// <summary>The publishing ends of a run's streams.</summary>
internal sealed class RunStreams
{
    public const int Backlog = 4096;

    public IsolatedSubject<SetUpProgress> SetUp { get; } = new(1);

    public IsolatedSubject<CampaignProgress> Progress { get; } = new(1);

    public IsolatedSubject<RealisationResult> Results { get; } = new(Backlog);

    public IsolatedSubject<IReadOnlyDictionary<string, StatisticEstimate>> Statistics { get; } = new(1);

    public IsolatedSubject<CampaignMessage> Messages { get; } = new(Backlog);

    public void End(Exception? error)
    {
        Messages.End(error);
        SetUp.End(error);
        Results.End(error);
        Statistics.End(error);
        Progress.End(error);
    }
}
