namespace CovFlow.Stages;

/// <summary>The memory of one realisation at a time, and the threads, which it does not own, that work on it.</summary>
internal sealed class Workspace(WorkspacePlan plan, Team team) : IDisposable
{
    /// <summary>The density field: its modes at first, and its counts once it has been sampled.</summary>
    public const string Field = "field";

    private readonly Dictionary<string, NativeBuffer> buffers =
        plan.Buffers.ToDictionary(pair => pair.Key, pair => new NativeBuffer(pair.Value));

    public Team Team => team;

    /// <summary>The name of a buffer whose contents last only until another step takes it.</summary>
    public static string Scratch(int number) => $"scratch {number}";

    public NativeBuffer Buffer(string name) => buffers[name];

    public Grid<float> Grid(string name, int size) => new(size, buffers[name]);

    public void Dispose()
    {
        foreach (NativeBuffer buffer in buffers.Values)
            buffer.Dispose();
    }
}
