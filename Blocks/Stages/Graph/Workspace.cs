namespace CovFlow.Stages;

/// <summary>The memory of one realisation at a time, and the threads, which it does not own, that work on it.</summary>
internal sealed class Workspace : IDisposable
{
    private readonly NativeBuffer memory;
    private readonly Dictionary<Lease, NativeBuffer> slices;

    public Workspace(WorkspacePlan plan, Team team)
    {
        Team = team;
        memory = new NativeBuffer(plan.Bytes);
        slices = plan.Offsets.ToDictionary(placed => placed.Key, placed => memory.Slice(placed.Value, placed.Key.Bytes));
    }

    public Team Team { get; }

    public NativeBuffer MemoryOf(Lease lease) =>
        slices.GetValueOrDefault(lease) ?? throw new InvalidOperationException($"No step has reserved {lease.Name}.");

    public void Dispose()
    {
        foreach (NativeBuffer slice in slices.Values)
            slice.Dispose();
        memory.Dispose();
    }
}
