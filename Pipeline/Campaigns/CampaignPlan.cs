namespace CovFlow.Campaigns;

/// <summary>What a campaign will cost on this machine, and what its set-up found.</summary>
/// <param name="AtOnce">How many realisations are in the graph at a time.</param>
/// <param name="MemoryBytes">The peak memory of a process that runs only this campaign.</param>
/// <param name="DiskBytes">The size of the results folder at the end.</param>
/// <param name="RunTime">The time for all the realisations and for writing the results, from timed trials, without set-up.</param>
public sealed record CampaignPlan(
    int Threads,
    int AtOnce,
    long MemoryBytes,
    long DiskBytes,
    TimeSpan SetUpTime,
    TimeSpan RunTime,
    IReadOnlyList<CampaignMessage> Messages)
{
    /// <summary>The part of <see cref="RunTime"/> that goes to the matrices at the end. Zero for few bins, where it is slight.</summary>
    public TimeSpan WritingTime { get; init; }

    internal CalibrationRecord Calibrations { get; init; } = CalibrationRecord.Empty;
}
