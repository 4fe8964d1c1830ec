using System.Threading.Tasks.Dataflow;

namespace CovFlow.Campaigns;

/// <summary>A running campaign as the head of a host's own Dataflow graph.</summary>
/// <param name="Block">Offers each new realisation in order. When it is full, the run waits. It ends, or faults, as the run does.</param>
/// <param name="Outcome">How the run ended.</param>
public sealed record CampaignSource(ISourceBlock<RealisationResult> Block, Task<CampaignOutcome> Outcome)
{
    internal static CampaignSource Start(Campaign campaign, RunOptions options, int capacity, CancellationToken cancellation)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(capacity);
        var buffer = new BufferBlock<RealisationResult>(new DataflowBlockOptions { BoundedCapacity = capacity });
        CampaignRun run = campaign.CreateRun(options with { Sinks = [.. options.Sinks, new Feeder(buffer)] });
        return new(buffer, RunAsync());

        async Task<CampaignOutcome> RunAsync()
        {
            try
            {
                CampaignOutcome outcome = await run.RunAsync(cancellation).ConfigureAwait(false);
                buffer.Complete();
                return outcome;
            }
            catch (Exception error)
            {
                ((IDataflowBlock)buffer).Fault(error);
                throw;
            }
        }
    }

    private sealed class Feeder(ITargetBlock<RealisationResult> target) : IResultSink
    {
        public async ValueTask WriteAsync(RealisationResult result, CancellationToken cancellation)
        {
            if (!await target.SendAsync(result, cancellation).ConfigureAwait(false))
                throw new InvalidOperationException("The campaign's source block was completed or faulted before the run ended.");
        }
    }
}
