using System.Reactive.Linq;
using System.Reactive.Threading.Tasks;
using CovFlow.Sinks;

namespace CovFlow.Tests.Campaigns;

public class GraphTests
{
    [Fact]
    public async Task A_blocked_sink_holds_the_source_back()
    {
        var blueprint = new Blueprint(Samples.Fields(8, realisations: 1000));
        var resources = ResourcePlan.For(blueprint, new RunOptions { Threads = 2 });
        using var counter = new Counter();
        var gate = new TaskCompletionSource();
        List<long> received = [];
        var sink = new ResultStage("sink", async (result, _) =>
        {
            await gate.Task;
            received.Add(result.Index);
        });
        using var graph = new CampaignGraph(blueprint, [new Stage("count", counter)], [sink], resources, default);
        Task running = graph.RunAsync(Enumerable.Range(0, 1000).Select(index => (long)index));

        int window = graph.Blocks[^1].Capacity;
        for (int i = 0; i < window; i++)
            await counter.Entered.WaitAsync();
        Assert.False(await counter.Entered.WaitAsync(500));
        Assert.InRange(window, 1, 8);

        gate.SetResult();
        await running;
        Assert.Equal(Enumerable.Range(0, 1000).Select(index => (long)index), received);
    }

    [Fact]
    public async Task A_fault_in_a_block_stops_the_graph_and_surfaces_once()
    {
        var blueprint = new Blueprint(Samples.Fields(8));
        using var counter = new Counter { FailAt = 5 };
        using var graph = new CampaignGraph(blueprint, [new Stage("first"), new Stage("fails", counter), new Stage("last")], [],
            ResourcePlan.For(blueprint, new()), default);
        await Assert.ThrowsAsync<DivideByZeroException>(
            () => graph.RunAsync(Enumerable.Range(0, int.MaxValue).Select(index => (long)index)));
        Assert.All(graph.Blocks, block => Assert.Equal(0, block.Active));
    }

    [Fact]
    public async Task The_streams_report_the_run()
    {
        CampaignRun run = new Campaign(Samples.Fields(realisations: 40).WithObjects()).CreateRun();
        Task<IList<RealisationResult>> results = run.Results.ToList().ToTask();
        Task<CampaignProgress> progress = run.Progress.ToTask();
        Task<IReadOnlyDictionary<string, StatisticEstimate>> statistics = run.Statistics.ToTask();
        CampaignOutcome outcome = await run.RunAsync();

        Assert.Equal(Enumerable.Range(0, 40).Select(index => (long)index), (await results).Select(result => result.Index));
        Expect.Close((await results).Average(result => result.Values[CataloguePower.Key].Span[3]),
            outcome.Estimates[CataloguePower.Key].Mean[3], 1e-12);
        Assert.Equal(outcome.Estimates[CataloguePower.Key].Mean, (await statistics)[CataloguePower.Key].Mean);
        CampaignProgress last = await progress;
        Assert.Equal((40, 40, TimeSpan.Zero), (last.Completed, last.Total, last.TimeLeft));
        Assert.Equal(
            ["draw modes", "inverse FFT", "local transform", "Poisson sampling", "object estimators", "accumulator", "results"],
            last.Blocks.Select(block => block.Name));
    }

    [Fact]
    public async Task Subscribers_that_block_or_throw_change_nothing()
    {
        CampaignSettings settings = Samples.Fields(8, realisations: RunStreams.Backlog + 100);
        CampaignRun run = new Campaign(settings).CreateRun();
        using var release = new SemaphoreSlim(0);
        Task blocked = run.Results.Do(result => release.Wait(result.Index == 0 ? Timeout.Infinite : 0)).ToTask();
        using IDisposable throwing = run.Progress.Subscribe(_ => throw new InvalidOperationException());
        CampaignOutcome outcome = await run.RunAsync();

        Assert.Equal((await settings.RunAsync()).Estimates[FieldPower.Key].Covariance(), outcome.Estimates[FieldPower.Key].Covariance());
        release.Release();
        Assert.Contains("behind", (await Assert.ThrowsAsync<InvalidOperationException>(() => blocked)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_sink_that_throws_fails_the_run_and_its_streams()
    {
        CampaignRun run = new Campaign(Samples.Fields(realisations: 1_000_000))
            .CreateRun(new() { Sinks = [new ActionSink(_ => throw new TimeoutException())] });
        Task progress = run.Progress.ToTask();
        await Assert.ThrowsAsync<TimeoutException>(() => run.RunAsync());
        await Assert.ThrowsAsync<TimeoutException>(() => progress);
    }

    private sealed class Counter : IStep, IDisposable
    {
        public SemaphoreSlim Entered { get; } = new(0);

        public long FailAt { get; init; } = -1;

        public void Run(Realisation realisation)
        {
            if (realisation.Index == FailAt)
                throw new DivideByZeroException();
            Entered.Release();
        }

        public void Dispose() => Entered.Dispose();
    }
}
