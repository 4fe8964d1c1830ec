namespace CovFlow.Sinks;

/// <summary>The pace of a <see cref="FolderLease"/>.</summary>
/// <param name="Beat">The time between an owner's heartbeats.</param>
/// <param name="Expiry">The silence after which an owner counts as dead.</param>
/// <param name="LargestSkew">A heartbeat older than this is not blamed on a difference between two hosts' clocks.</param>
internal sealed record LeaseTimes(TimeSpan Beat, TimeSpan Expiry, TimeSpan LargestSkew)
{
    public static LeaseTimes Usual { get; } = new(TimeSpan.FromSeconds(1), TimeSpan.FromSeconds(30), TimeSpan.FromMinutes(10));

    /// <summary>How long after a heartbeat the owner writes without looking at its file again.</summary>
    public TimeSpan Trust => 2 * Beat;

    public TimeSpan ShortestWatch => 3 * Beat;

    public TimeSpan Poll => Beat / 20;
}
