using System.Diagnostics;

namespace CovFlow.Campaigns;

/// <summary>Counts realisations as they are recorded, and turns the count into a rate.</summary>
internal sealed class ProgressMeter(long stored)
{
    private readonly Lock gate = new();
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private long made;
    private TimeSpan latest;

    public long Completed => stored + Volatile.Read(ref made);

    public void Restart() => clock.Restart();

    public void CountOne()
    {
        lock (gate)
            (made, latest) = (made + 1, clock.Elapsed);
    }

    /// <summary>The rate is taken at the last result, so that it does not sag while a long realisation is under way.</summary>
    public CampaignProgress Read(long total, IReadOnlyList<BlockProgress> blocks)
    {
        lock (gate)
            return new(stored + made, Math.Max(total, stored + made), made == 0 ? 0 : made / latest.TotalSeconds, clock.Elapsed, blocks);
    }
}
