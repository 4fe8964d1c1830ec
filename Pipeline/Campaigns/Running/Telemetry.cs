using System.Diagnostics.Metrics;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace CovFlow.Campaigns;

/// <summary>What one run tells a host's logger and its meters. docs/embedding.md lists the instruments.</summary>
internal sealed partial class Telemetry
{
    private const string MeterName = "CovFlow";

    private static readonly Meter SharedMeter = new(MeterName);

    private readonly string campaign;
    private readonly ILogger logger;
    private readonly KeyValuePair<string, object?> tag;
    private readonly Counter<long> realisations, objects, faults;
    private readonly Counter<double> busy;
    private readonly Gauge<int> queued;
    private readonly Dictionary<string, TimeSpan> counted = [];

    public Telemetry(string? name, RunOptions options)
    {
        (campaign, logger) = (name ?? "unnamed", options.Logger ?? NullLogger.Instance);
        tag = new("campaign", campaign);
        Meter meter = options.Meters?.Create(MeterName) ?? SharedMeter;
        realisations = meter.CreateCounter<long>("covflow.realisations", "{realisation}", "Realisations recorded.");
        objects = meter.CreateCounter<long>("covflow.objects", "{object}", "Objects measured.");
        faults = meter.CreateCounter<long>("covflow.faults", "{run}", "Runs that ended in an error.");
        busy = meter.CreateCounter<double>("covflow.block.busy", "s", "Time that a block of the graph has worked.");
        queued = meter.CreateGauge<int>("covflow.block.queued", "{realisation}", "Realisations that wait in a block of the graph.");
    }

    public void Starting(long wanted, int threads) => LogStart(campaign, wanted, threads);

    public void Say(CampaignMessage message) =>
        LogMessage(message.IsWarning ? LogLevel.Warning : LogLevel.Information, campaign, message.Text);

    public void Recorded(RealisationResult result)
    {
        realisations.Add(1, tag);
        objects.Add(result.Objects, tag);
    }

    public void Working(IReadOnlyList<BlockProgress> blocks)
    {
        foreach (BlockProgress block in blocks)
        {
            busy.Add((block.Busy - counted.GetValueOrDefault(block.Name)).TotalSeconds, tag, new("block", block.Name));
            queued.Record(block.Queued, tag, new("block", block.Name));
            counted[block.Name] = block.Busy;
        }
    }

    public void Ended(CampaignOutcome outcome) => LogEnd(campaign, outcome.IsComplete ? "finished" : "stopped", outcome.Realisations);

    public void Failed(Exception error)
    {
        faults.Add(1, tag);
        LogFault(error, campaign);
    }

    [LoggerMessage(1, LogLevel.Information, "{Campaign} starts: {Realisations} realisations on {Threads} threads.")]
    private partial void LogStart(string campaign, long realisations, int threads);

    [LoggerMessage(EventId = 2, Message = "{Campaign}: {Text}")]
    private partial void LogMessage(LogLevel level, string campaign, string text);

    [LoggerMessage(3, LogLevel.Information, "{Campaign} {Ending} with {Realisations} realisations.")]
    private partial void LogEnd(string campaign, string ending, long realisations);

    [LoggerMessage(4, LogLevel.Error, "{Campaign} failed.")]
    private partial void LogFault(Exception error, string campaign);
}
