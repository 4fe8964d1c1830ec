using System.Diagnostics;

namespace CovFlow.Campaigns;

/// <summary>Does a chore at most once an interval, and more rarely if that would take over a fiftieth of the time.</summary>
internal sealed class Throttle(TimeSpan interval)
{
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private TimeSpan due;

    public void Run(Action chore)
    {
        TimeSpan start = clock.Elapsed;
        if (start < due)
            return;
        chore();
        due = start + TimeSpan.FromTicks(Math.Max(interval.Ticks, 50 * (clock.Elapsed - start).Ticks));
    }
}
