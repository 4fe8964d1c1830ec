namespace CovFlow.Campaigns;

/// <summary>One run of a campaign, and the streams that report on it.</summary>
/// <remarks>
/// Each subscriber is called on a thread of its own, so one that blocks or throws affects nothing but itself. The streams complete
/// when the run ends, or fail with its exception.
/// </remarks>
public sealed class CampaignRun
{
    private readonly Campaign campaign;
    private readonly RunOptions options;
    private readonly ResourcePlan resources;
    private readonly RunStreams streams = new();
    private int started;

    internal CampaignRun(Campaign campaign, RunOptions options)
    {
        (this.campaign, this.options) = (campaign, options);
        if (options.Shard != Shard.Whole && campaign.Settings.Convergence.Precision is not null)
            throw Refusal.Of(
                "convergence.precision", $"A shard cannot tell when the whole campaign is precise enough. Remove convergence.precision.");
        resources = ResourcePlan.For(campaign.Blueprint, options);
    }

    /// <summary>The long tasks of the set-up, if it has any. A slow subscriber skips to the latest.</summary>
    public IObservable<SetUpProgress> SetUpProgress => streams.SetUp;

    /// <summary>A few times a second, and at the end. A slow subscriber skips to the latest.</summary>
    public IObservable<CampaignProgress> Progress => streams.Progress;

    /// <summary>
    /// Each new realisation, in order. A subscriber that falls thousands behind gets an error; an <see cref="IResultSink"/> never does.
    /// </summary>
    public IObservable<RealisationResult> Results => streams.Results;

    /// <summary>The estimates so far, by statistic, about once a second and at the end. A slow subscriber skips to the latest.</summary>
    public IObservable<IReadOnlyDictionary<string, StatisticEstimate>> Statistics => streams.Statistics;

    /// <summary>Notes and warnings, as they arise.</summary>
    public IObservable<CampaignMessage> Messages => streams.Messages;

    internal Campaign Campaign => campaign;

    /// <summary>
    /// Starts, resumes or extends the campaign. Cancelling stops it promptly, writes the results so far and returns them.
    /// </summary>
    /// <exception cref="InputException">The folder holds other physics or is in use, or the set-up has no solution.</exception>
    public async Task<CampaignOutcome> RunAsync(CancellationToken cancellation = default)
    {
        if (Interlocked.Exchange(ref started, 1) == 1)
            throw new InvalidOperationException("A run starts only once. Make another with Campaign.CreateRun.");
        try
        {
            var runner = new Runner(campaign.Blueprint, options, resources, streams);
            CampaignOutcome outcome = await Task.Run(() => runner.RunAsync(cancellation), CancellationToken.None).ConfigureAwait(false);
            streams.End(null);
            return outcome;
        }
        catch (InputException error) when (campaign.CanLocate(error))
        {
            InputException located = campaign.Locate(error);
            streams.End(located);
            throw located;
        }
        catch (Exception error)
        {
            streams.End(error);
            throw;
        }
    }
}
