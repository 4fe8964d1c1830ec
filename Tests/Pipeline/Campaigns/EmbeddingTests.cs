using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using System.Threading.Tasks.Dataflow;
using Microsoft.Extensions.Logging;

namespace CovFlow.Tests.Campaigns;

public sealed class EmbeddingTests : IDisposable
{
    private static readonly CustomStatistic Variance = CustomStatistic.OfField("square", [0], (field, bins) =>
    {
        for (int row = 0; row < field.Size * field.Size; row++)
            bins[0] += field.Row(row / field.Size, row % field.Size).ToArray()
                .Sum(delta => (double)delta * delta) / Math.Pow(field.Size, 3);
    });

    private static readonly CustomStatistic Halves = CustomStatistic.OfObjects("halves", [0, 1], (batch, bins) =>
    {
        for (int i = 0; i < batch.Count; i++)
            bins[batch[i][0] < 200 ? 0 : 1]++;
    });

    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public async Task A_hosts_statistics_see_the_field_and_the_objects_and_are_part_of_the_physics()
    {
        CampaignSettings settings =
            Samples.Fields().WithObjects() with { Statistics = [OnePoint.Key, CataloguePower.Key], CustomStatistics = [Variance, Halves] };
        List<RealisationResult> results = [];
        CampaignOutcome outcome = await new Campaign(settings)
            .RunAsync(new() { Folder = files.Folder, Sinks = [new ActionSink(results.Add)] });

        Assert.Equal(8, results.Count);
        foreach (RealisationResult result in results)
        {
            double[] moments = result.Values[OnePoint.Key].ToArray();
            Expect.Close(moments[1] + (moments[0] * moments[0]), result.Values["square"].Span[0], 1e-5);
            Assert.Equal(result.Objects, result.Values["halves"].ToArray().Sum());
        }

        Assert.Equal([0, 1], outcome.Estimates["halves"].Columns["coordinate"]);
        Assert.True(File.Exists(files.PathOf("halves/covariance.npy")));
        await Expect.RefusalAsync(() => (settings with { CustomStatistics = [Variance] }).RunAsync(files.Folder), "custom_statistics");
    }

    [Fact]
    public async Task A_hosts_statistic_sees_every_component_of_the_velocities()
    {
        var squares = CustomStatistic.OfObjects("squares", [0, 1, 2], (batch, bins) =>
        {
            for (int i = 0; i < 3 * batch.Count; i++)
                bins[i % 3] += Math.Pow(batch[i / 3][3 + (i % 3)], 2);
        });
        CampaignOutcome outcome = await (Samples.Fields(realisations: 100).WithObjects() with
        {
            Velocities = new() { Model = VelocityModel.Dispersion, Alpha = 0, Rms = 400 },
            CustomStatistics = [squares],
        }).RunAsync();
        Expect.WithinErrors([.. Enumerable.Repeat(5e-4 * Math.Pow(400, 3) * 400 * 400, 3)], outcome.Estimates["squares"]);
    }

    [Theory]
    [InlineData("../up")]
    [InlineData("joint")]
    [InlineData("Field_Power")]
    [InlineData("")]
    public void A_name_that_is_taken_or_no_folders_is_refused(string name) => Expect.Refusal(
        () => _ = new Campaign(Samples.Fields() with { CustomStatistics = [CustomStatistic.OfField(name, [0], (_, _) => { })] }),
        "cannot be named");

    [Fact]
    public async Task A_source_block_feeds_a_hosts_graph_in_order_and_passes_on_a_fault()
    {
        CampaignSource source = new Campaign(Samples.Fields(realisations: 30)).StartAsSource(capacity: 2);
        List<long> seen = [];
        var target = new ActionBlock<RealisationResult>(result => seen.Add(result.Index), new() { BoundedCapacity = 1 });
        source.Block.LinkTo(target, new() { PropagateCompletion = true });
        await target.Completion;
        Assert.Equal(Enumerable.Range(0, 30).Select(i => (long)i), seen);
        Assert.True((await source.Outcome).IsComplete);

        CustomStatistic broken = CustomStatistic.OfField("broken", [0], (_, _) => throw new FormatException());
        source = new Campaign(Samples.Fields() with { CustomStatistics = [broken] }).StartAsSource();
        await Assert.ThrowsAsync<FormatException>(() => source.Block.Completion);
        await Assert.ThrowsAsync<FormatException>(() => source.Outcome);
    }

    [Fact]
    public async Task Two_campaigns_at_once_give_what_each_gives_alone_and_are_logged_and_counted_apart()
    {
        using var host = new Host();
        CampaignSettings[] both =
            [Samples.Fields(24, realisations: 30).WithObjects() with { Name = "a" }, Samples.Fields(realisations: 50) with { Name = "b" }];
        CampaignOutcome[] together =
            await Task.WhenAll(both.Select(each => new Campaign(each).RunAsync(new() { Logger = host, Meters = host })));
        foreach (var (settings, outcome) in both.Zip(together))
        {
            Assert.Equal((await settings.RunAsync()).Estimates.Values.First().Covariance(), outcome.Estimates.Values.First().Covariance());
            Assert.Equal(settings.Realisations, host.Counts[$"covflow.realisations {settings.Name}"]);
            Assert.Contains($"{settings.Name} finished with {settings.Realisations} realisations.", host.Lines);
        }
    }

    private sealed class Host : ILogger, IMeterFactory
    {
        private readonly Meter meter = new("test");
        private readonly MeterListener listener = new();

        public Host()
        {
            listener.InstrumentPublished = (instrument, _) =>
            {
                if (instrument.Meter == meter)
                    listener.EnableMeasurementEvents(instrument);
            };
            listener.SetMeasurementEventCallback<long>((instrument, value, tags, _) =>
                Counts.AddOrUpdate($"{instrument.Name} {tags[0].Value}", value, (_, sum) => sum + value));
            listener.Start();
        }

        public ConcurrentDictionary<string, long> Counts { get; } = [];

        public ConcurrentQueue<string> Lines { get; } = [];

        public Meter Create(MeterOptions options) => meter;

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
            Lines.Enqueue(formatter(state, exception));

        public void Dispose()
        {
            listener.Dispose();
            meter.Dispose();
        }
    }
}
