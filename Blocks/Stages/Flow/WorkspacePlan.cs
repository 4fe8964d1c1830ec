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
