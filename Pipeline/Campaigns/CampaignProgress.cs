namespace CovFlow.Campaigns;

/// <summary>How far a run has come.</summary>
/// <param name="Completed">Realisations recorded, those of earlier runs included.</param>
/// <param name="Rate">Realisations a second in this run; 0 until the first is done.</param>
/// <param name="Elapsed">The time since the graph started.</param>
/// <param name="Blocks">The blocks of the graph, from first to last.</param>
public sealed record CampaignProgress(long Completed, long Total, double Rate, TimeSpan Elapsed, IReadOnlyList<BlockProgress> Blocks)
{
    /// <summary>Null until there is a rate to go by.</summary>
    public TimeSpan? TimeLeft =>
        Completed >= Total ? TimeSpan.Zero : Rate > 0 ? TimeSpan.FromSeconds(Math.Min((Total - Completed) / Rate, 1e11)) : null;
}

/// <summary>The state of one block of the graph.</summary>
/// <param name="Queued">Items that wait in the block, before or after their turn.</param>
/// <param name="Active">Items being worked on.</param>
/// <param name="Capacity">The most items that the block can hold.</param>
/// <param name="Busy">The time that items have been worked on, added up.</param>
public sealed record BlockProgress(string Name, int Queued, int Active, int Capacity, TimeSpan Busy);
