using System.Runtime.ExceptionServices;
using System.Runtime.Intrinsics;

namespace CovFlow.Numerics;

internal enum LaneWidth
{
    Bits128 = 128,
    Bits256 = 256,
    Bits512 = 512,
}

/// <summary>Work in independent items, written once for lanes of any width.</summary>
internal interface ILaneWork<T>
    where T : unmanaged
{
    void Run<V>(int item, Worker worker)
        where V : unmanaged, ILanes<V, T>;
}

/// <summary>The threads that share one job. It runs one loop at a time.</summary>
/// <remarks>Which worker takes which item is left to chance, so a result must depend on the item alone.</remarks>
internal sealed class Team : IDisposable
{
    private readonly Worker[] workers;
    private readonly CancellationToken cancellation;

    public Team(int threads, LaneWidth? width = null, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(threads, 1);
        workers = [.. Enumerable.Range(0, threads).Select(index => new Worker(index, width ?? Widest))];
        this.cancellation = cancellation;
    }

    public static LaneWidth Widest =>
        Vector512.IsHardwareAccelerated ? LaneWidth.Bits512 : Vector256.IsHardwareAccelerated ? LaneWidth.Bits256 : LaneWidth.Bits128;

    public int Threads => workers.Length;

    public void For<T>(int count, ILaneWork<T> work)
        where T : unmanaged => For(count, (item, worker) => worker.Run(work, item));

    public void For(int count, Action<int, Worker> body)
    {
        int next = -1;
        ExceptionDispatchInfo? failure = null;
        if (Threads == 1 || count == 1)
            Drain(0);
        else
            Parallel.For(0, Math.Min(Threads, count), Drain);
        failure?.Throw();

        void Drain(int thread)
        {
            try
            {
                for (int item; Volatile.Read(ref failure) is null && (item = Interlocked.Increment(ref next)) < count;)
                {
                    cancellation.ThrowIfCancellationRequested();
                    body(item, workers[thread]);
                }
            }
            catch (Exception exception)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(exception), null);
            }
        }
    }

    /// <summary>Adds up one term an item, in the order of the items.</summary>
    public double Sum(int count, Func<int, Worker, double> term)
    {
        double[] terms = new double[count];
        For(count, (item, worker) => terms[item] = term(item, worker));
        return terms.Sum();
    }

    public void Dispose()
    {
        foreach (Worker worker in workers)
            worker.Dispose();
    }
}
