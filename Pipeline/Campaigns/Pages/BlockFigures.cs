namespace CovFlow.Campaigns;

/// <summary>A block of the graph, as run.json and the pages give it.</summary>
/// <param name="Load">The mean number of realisations that it has been working on.</param>
internal sealed record BlockFigures(string Name, int Queued, int Active, int Capacity, double Load)
{
    public static BlockFigures Of(BlockProgress block, TimeSpan elapsed) =>
        new(block.Name, block.Queued, block.Active, block.Capacity, elapsed > TimeSpan.Zero ? block.Busy / elapsed : 0);
}
