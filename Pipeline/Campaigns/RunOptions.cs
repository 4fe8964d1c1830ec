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

    /// <summary>Further destinations for each new result.</summary>
    public IReadOnlyList<IResultSink> Sinks { get; init; } = [];
}
