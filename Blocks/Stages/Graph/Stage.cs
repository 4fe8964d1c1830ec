namespace CovFlow.Stages;

/// <summary>A named run of steps: the work of one block of the graph.</summary>
internal sealed class Stage(string name, params IReadOnlyList<IStep> steps)
{
    public string Name => name;

    public IReadOnlyList<IStep> Steps => steps;

    public void Run(Realisation realisation)
    {
        foreach (IStep step in steps)
            step.Run(realisation);
    }
}
