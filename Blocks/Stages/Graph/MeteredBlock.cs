using System.Diagnostics;
using System.Threading.Tasks.Dataflow;

namespace CovFlow.Stages;

/// <summary>A bounded Dataflow block that does something to each item and passes it on, and keeps count of its own load.</summary>
internal sealed class MeteredBlock<T>
{
    private readonly TransformBlock<T, T> block;
    private long busyTicks;
    private int active;

    /// <param name="inParallel">Whether items are worked on at once. They may then overtake each other, so that no thread waits.</param>
    /// <param name="onFault">
    /// Told at once of an exception, which Dataflow itself would pass only downstream, and only after a drain.
    /// </param>
    public MeteredBlock(
        string name, Func<T, ValueTask> work, int capacity, bool inParallel, Action<Exception> onFault, CancellationToken cancellation)
    {
        (Name, Capacity) = (name, capacity);
        var options = new ExecutionDataflowBlockOptions
        {
            BoundedCapacity = capacity,
            MaxDegreeOfParallelism = inParallel ? capacity : 1,
            EnsureOrdered = !inParallel,
            CancellationToken = cancellation,
        };
        block = new TransformBlock<T, T>(RunAsync, options);

        async Task<T> RunAsync(T item)
        {
            long start = Stopwatch.GetTimestamp();
            Interlocked.Increment(ref active);
            try
            {
                await work(item).ConfigureAwait(false);
                return item;
            }
            catch (Exception exception)
            {
                onFault(exception);
                throw;
            }
            finally
            {
                Interlocked.Decrement(ref active);
                Interlocked.Add(ref busyTicks, Stopwatch.GetElapsedTime(start).Ticks);
            }
        }
    }

    public string Name { get; }

    public int Capacity { get; }

    public IPropagatorBlock<T, T> Block => block;

    public int Queued => block.InputCount + block.OutputCount;

    public int Active => Volatile.Read(ref active);

    /// <summary>The time that items have been worked on, added up.</summary>
    public TimeSpan Busy => TimeSpan.FromTicks(Interlocked.Read(ref busyTicks));
}
