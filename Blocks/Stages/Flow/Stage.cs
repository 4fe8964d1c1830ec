using System.Diagnostics;
using System.Threading.Tasks.Dataflow;

namespace CovFlow.Stages;

/// <summary>A named run of steps: one block of the graph.</summary>
internal sealed class Stage(string name, params IReadOnlyList<IStep> steps)
{
    private long busyTicks;
    private int active;

    public string Name => name;

    public IReadOnlyList<IStep> Steps => steps;

    /// <summary>The time that realisations have spent here, added up.</summary>
    public TimeSpan Busy => TimeSpan.FromTicks(Interlocked.Read(ref busyTicks));

    /// <summary>How many realisations are being worked on now.</summary>
    public int Active => Volatile.Read(ref active);

    public void Run(Realisation realisation)
    {
        long start = Stopwatch.GetTimestamp();
        Interlocked.Increment(ref active);
        try
        {
            foreach (IStep step in steps)
                step.Run(realisation);
        }
        finally
        {
            Interlocked.Decrement(ref active);
            Interlocked.Add(ref busyTicks, Stopwatch.GetElapsedTime(start).Ticks);
        }
    }

    /// <summary>A block that holds at most <paramref name="capacity"/> realisations. They may overtake each other, so that no thread waits.</summary>
    public TransformBlock<Realisation, Realisation> CreateBlock(int capacity, Action<Exception> onFault, CancellationToken cancellation) => new(
        realisation =>
        {
            try
            {
                Run(realisation);
                return realisation;
            }
            catch (Exception exception)
            {
                onFault(exception);
                throw;
            }
        },
        new ExecutionDataflowBlockOptions
        {
            BoundedCapacity = capacity,
            MaxDegreeOfParallelism = capacity,
            EnsureOrdered = false,
            CancellationToken = cancellation,
        });
}
