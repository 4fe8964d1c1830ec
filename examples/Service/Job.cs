using System.Runtime.CompilerServices;
using System.Threading.Channels;
using CovFlow.Campaigns;

namespace CovFlow.Service;

/// <param name="Power">The mean P(k), once there is a realisation.</param>
internal sealed record Summary(bool IsComplete, long Realisations, IReadOnlyList<double>? Power);

/// <summary>One running or finished campaign. Disposing cancels it.</summary>
internal sealed class Job : IAsyncDisposable
{
    private readonly CancellationTokenSource cancellation = new();
    private readonly CampaignRun run;
    private readonly Task<CampaignOutcome> running;

    public Job(CampaignRun run) => (this.run, running) = (run, run.RunAsync(cancellation.Token));

    public async IAsyncEnumerable<CampaignProgress> FollowAsync([EnumeratorCancellation] CancellationToken disconnected = default)
    {
        var latest = Channel.CreateBounded<CampaignProgress>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropOldest });
        using IDisposable watching =
            run.Progress.Subscribe(now => latest.Writer.TryWrite(now), latest.Writer.Complete, () => latest.Writer.Complete());
        await foreach (CampaignProgress progress in latest.Reader.ReadAllAsync(disconnected))
            yield return progress;
    }

    /// <summary>Waits for the run to end.</summary>
    public async Task<Summary> SummaryAsync()
    {
        CampaignOutcome outcome = await running;
        return new(outcome.IsComplete, outcome.Realisations, outcome.Realisations > 0 ? outcome.Estimates["field_power"].Mean : null);
    }

    public async ValueTask DisposeAsync()
    {
        await cancellation.CancelAsync();
        await ((Task)running).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        cancellation.Dispose();
    }
}
