using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using System.Threading.Tasks.Dataflow;

namespace CovFlow.Campaigns;

/// <summary>A block at the end of the graph, which sees results one at a time and in order.</summary>
internal sealed record ResultStage(string Name, Func<RealisationResult, CancellationToken, ValueTask> TakeAsync)
{
    public static ResultStage Of(string name, Action<RealisationResult> take) => new(name, (result, _) =>
    {
        take(result);
        return ValueTask.CompletedTask;
    });
}

/// <summary>indices → stages → back into order → result stages, as bounded blocks. It runs once.</summary>
/// <remarks>
/// A realisation needs a ticket and a workspace to enter. It gives the workspace back when it is measured, and the ticket when it
/// leaves the last block, so a slow sink stops the source and memory stays fixed.
/// </remarks>
internal sealed class CampaignGraph : IDisposable
{
    private const int TicketsAWorkspace = 4;

    private readonly Blueprint blueprint;
    private readonly CancellationTokenSource stop;
    private readonly WorkspacePool pool;
    private readonly SemaphoreSlim tickets;
    private readonly MeteredBlock<Realisation>[] stages;
    private readonly MeteredBlock<RealisationResult>[] resultStages;
    private readonly List<IDataflowBlock> blocks = [];
    private readonly ConcurrentQueue<long> admitted = new();
    private readonly Dictionary<long, RealisationResult> early = [];
    private ExceptionDispatchInfo? failure;

    public CampaignGraph(Blueprint blueprint, IReadOnlyList<Stage> work, IReadOnlyList<ResultStage> ends, ResourcePlan resources,
        CancellationToken cancellation)
    {
        this.blueprint = blueprint;
        stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        pool = resources.CreatePool(stop.Token);
        int window = TicketsAWorkspace * resources.AtOnce;
        tickets = new SemaphoreSlim(window);
        stages =
        [
            .. work.Select(
                stage => new MeteredBlock<Realisation>(
                    stage.Name, realisation => Run(stage, realisation), resources.AtOnce, inParallel: true, Fail, stop.Token)),
        ];
        resultStages =
        [
            .. ends.Select(
                end => new MeteredBlock<RealisationResult>(
                    end.Name, result => end.TakeAsync(result, stop.Token), window, inParallel: false, Fail, stop.Token)),
        ];

        var options = new ExecutionDataflowBlockOptions { BoundedCapacity = window, CancellationToken = stop.Token };
        blocks.Add(stages[0].Block);
        ISourceBlock<Realisation> measured = stages[0].Block;
        foreach (MeteredBlock<Realisation> stage in stages.Skip(1))
            measured = Link(measured, stage.Block);
        ISourceBlock<RealisationResult> ordered =
            Link(measured, new TransformManyBlock<Realisation, RealisationResult>(PutInOrder, options));
        foreach (MeteredBlock<RealisationResult> stage in resultStages)
            ordered = Link(ordered, stage.Block);
        Link(ordered, new ActionBlock<RealisationResult>(_ => tickets.Release(), options));
    }

    public IReadOnlyList<BlockProgress> Blocks => [.. stages.Select(Describe), .. resultStages.Select(Describe)];

    /// <summary>
    /// Ends when every index is through or, once no block is working, after cancellation or the first fault, which it throws.
    /// </summary>
    public async Task RunAsync(IEnumerable<long> indices)
    {
        try
        {
            foreach (long index in indices)
            {
                await tickets.WaitAsync(stop.Token).ConfigureAwait(false);
                Workspace workspace = await pool.LeaseAsync(stop.Token).ConfigureAwait(false);
                admitted.Enqueue(index);
                await stages[0].Block.SendAsync(new Realisation(blueprint.Settings.Seed, index, blueprint.Box, workspace), stop.Token)
                    .ConfigureAwait(false);
            }
        }
        catch (Exception exception)
        {
            Fail(exception);
        }

        stages[0].Block.Complete();
        await Task.WhenAll(blocks.Select(block => block.Completion)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        failure?.Throw();
    }

    public void Dispose()
    {
        pool.Dispose();
        tickets.Dispose();
        stop.Dispose();
    }

    private static BlockProgress Describe<T>(MeteredBlock<T> block) =>
        new(block.Name, block.Queued, block.Active, block.Capacity, block.Busy);

    private static ValueTask Run(Stage stage, Realisation realisation)
    {
        stage.Run(realisation);
        return ValueTask.CompletedTask;
    }

    private TTarget Link<T, TTarget>(ISourceBlock<T> source, TTarget target)
        where TTarget : ITargetBlock<T>
    {
        source.LinkTo(target, new DataflowLinkOptions { PropagateCompletion = true });
        blocks.Add(target);
        return target;
    }

    private List<RealisationResult> PutInOrder(Realisation realisation)
    {
        early.Add(realisation.Index, realisation.ToResult());
        pool.Return(realisation.Workspace);
        List<RealisationResult> ready = [];
        while (admitted.TryPeek(out long next) && early.Remove(next, out RealisationResult? result))
        {
            admitted.TryDequeue(out _);
            ready.Add(result);
        }

        return ready;
    }

    private void Fail(Exception exception)
    {
        if (exception is not OperationCanceledException || !stop.IsCancellationRequested)
            Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(exception), null);
        stop.Cancel();
    }
}
