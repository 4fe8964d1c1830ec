using CovFlow.Sinks;

namespace CovFlow.Tests.Campaigns;

public sealed class SinkDeliveryTests : IDisposable
{
    private static readonly long[] All = [0, 1, 2, 3, 4, 5, 6, 7];

    private readonly TestFiles files = new();
    private readonly List<long> before = [], failing = [], after = [];

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(7)]
    public async Task Each_sink_gets_each_realisation_once_although_one_throws(long index)
    {
        await Assert.ThrowsAsync<TimeoutException>(() => RunAsync(files.Folder, ThreeSinks(index, () => throw new TimeoutException())));
        await Assert.ThrowsAsync<TimeoutException>(() => RunAsync(files.Folder, ThreeSinks(index, () => throw new TimeoutException())));
        Assert.True((await RunAsync(files.Folder, ThreeSinks(-1, () => { }))).IsComplete);
        await RunAsync(files.Folder, ThreeSinks(-1, () => { }));
        Assert.All([before, failing, after], seen => Assert.Equal(All, seen));
    }

    [Fact]
    public async Task A_run_cancelled_inside_its_last_delivery_is_not_complete()
    {
        using var cancellation = new CancellationTokenSource();
        IResultSink[] sinks = ThreeSinks(7, () =>
        {
            cancellation.Cancel();
            cancellation.Token.ThrowIfCancellationRequested();
        });
        Assert.False((await RunAsync(files.Folder, sinks, cancellation.Token)).IsComplete);
        Assert.True((await RunAsync(files.Folder, ThreeSinks(-1, () => { }))).IsComplete);
        Assert.All([before, failing, after], seen => Assert.Equal(All, seen));
    }

    [Fact]
    public async Task What_a_kill_leaves_on_disk_is_enough_to_carry_on_the_delivery()
    {
        string running = files.PathOf("running"), killed = Directory.CreateDirectory(files.PathOf("killed")).FullName;
        await RunAsync(running, ThreeSinks(5, () =>
        {
            foreach (string name in (string[])[Ledger.FileName, ".delivery"])
                File.Copy(Path.Combine(running, name), Path.Combine(killed, name));
        }));
        Array.ForEach([before, failing, after], seen => seen.Clear());
        await RunAsync(killed, ThreeSinks(-1, () => { }));
        Assert.Equal([6, 7], before);
        Assert.All([failing, after], seen => Assert.Equal([5, 6, 7], seen));
    }

    [Fact]
    public async Task Another_list_of_sinks_is_offered_the_undelivered_realisation_whole()
    {
        await Assert.ThrowsAsync<TimeoutException>(() => RunAsync(files.Folder, ThreeSinks(6, () => throw new TimeoutException())));
        await RunAsync(files.Folder, [new ActionSink(result => failing.Add(result.Index))]);
        Assert.Equal(All, failing);
    }

    private static Task<CampaignOutcome> RunAsync(string folder, IResultSink[] sinks, CancellationToken cancellation = default) =>
        new Campaign(Samples.Fields()).RunAsync(new() { Folder = folder, Threads = 2, Sinks = sinks }, cancellation);

    private IResultSink[] ThreeSinks(long index, Action mishap) =>
    [
        new ActionSink(result => before.Add(result.Index)),
        new ActionSink(result =>
        {
            if (result.Index == index)
                mishap();
            failing.Add(result.Index);
        }),
        new ActionSink(result => after.Add(result.Index)),
    ];
}
