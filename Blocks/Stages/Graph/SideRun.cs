namespace CovFlow.Stages;

/// <summary>Runs steps outside the graph, for a set-up that needs realisations of its own.</summary>
internal sealed class SideRun(Box box, IReadOnlyList<IStep> steps, Team team, params Product[] lasting) : IDisposable
{
    /// <summary>No user's seed is negative, so no mock shares their phases.</summary>
    public const long Seed = -1;

    private readonly Workspace workspace = new(WorkspacePlan.For(steps, lasting), team);

    /// <summary>The products that were named as lasting can be read until the next one is made.</summary>
    public Realisation Make(long index)
    {
        var realisation = new Realisation(Seed, index, box, workspace);
        foreach (IStep step in steps)
            step.Run(realisation);
        return realisation;
    }

    public void Dispose() => workspace.Dispose();
}
