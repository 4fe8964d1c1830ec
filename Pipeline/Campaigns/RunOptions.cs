using System.Diagnostics.Metrics;
using Microsoft.Extensions.Logging;

namespace CovFlow.Campaigns;

/// <summary>Where and with what resources a campaign runs. None of it changes the results.</summary>
public sealed record RunOptions
{
    /// <summary>The folder for the ledger and the results. Without one, nothing is written and nothing can be resumed.</summary>
    public string? Folder { get; init; }

    /// <summary>The most threads that compute at once; by default, one for each processor.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>The most memory to use, in bytes. What the machine has free, and any cgroup limit, hold as well.</summary>
    public long? MemoryBytes { get; init; }

    /// <summary>A folder in which solved set-ups are kept for later runs. Without one, each run solves its own.</summary>
    public string? CacheFolder { get; init; }

    /// <summary>The part of the campaign to make. <see cref="CampaignFolder.Merge"/> joins the parts.</summary>
    public Shard Shard { get; init; } = Shard.Whole;

    /// <summary>Where the run's start, messages and end are logged.</summary>
    public ILogger? Logger { get; init; }

    /// <summary>Makes the meter named "CovFlow". Without one, the counters are those of a meter that the process shares.</summary>
    public IMeterFactory? Meters { get; init; }

    /// <summary>Further destinations for each new result.</summary>
    public IReadOnlyList<IResultSink> Sinks { get; init; } = [];

    /// <summary>Is told of the set-up's long tasks, in a plan or a run. The set-up's own threads call it, and wait for it.</summary>
    public IProgress<SetUpProgress>? SetUpProgress { get; init; }

    /// <summary>For a plan that precedes shards: the folder that holds them, where calibrations may be on record already.</summary>
    internal string? ShardsFolder { get; init; }

    /// <summary>Further work at the start of the set-up, by which a test adds a search of its own.</summary>
    internal Action<SetUp>? ExtraSetUp { get; init; }
}
