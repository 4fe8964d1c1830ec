namespace CovFlow.Stages;

/// <summary>The buffers that one realisation needs, by name. Steps that use a name at different times share its memory.</summary>
internal sealed class WorkspacePlan
{
    private readonly Dictionary<string, long> buffers = [];

    public IReadOnlyDictionary<string, long> Buffers => buffers;

    public long Bytes => buffers.Values.Sum();

    /// <summary>What the steps keep for the whole run, for all realisations together.</summary>
    public long SharedBytes { get; set; }

    /// <summary>What they need besides, while their predictions are made.</summary>
    public long SetUpBytes { get; set; }

    public static WorkspacePlan For(IEnumerable<IStep> steps)
    {
        var plan = new WorkspacePlan();
        foreach (IStep step in steps)
            step.Reserve(plan);
        return plan;
    }

    public void Reserve(string name, long bytes) => buffers[name] = Math.Max(bytes, buffers.GetValueOrDefault(name));

    public void ReserveGrid(string name, int size) => Reserve(name, Grid<float>.BytesFor(size));
}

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
