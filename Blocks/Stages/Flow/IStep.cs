namespace CovFlow.Stages;

/// <summary>
/// One thing that is done to every realisation. Several realisations may be in a step at once, so it keeps no state of theirs.
/// </summary>
internal interface IStep
{
    /// <summary>Declares the memory that the step will ask a realisation's workspace for.</summary>
    void Reserve(WorkspacePlan plan)
    {
    }

    void Run(Realisation realisation);
}

/// <summary>A step that needs no memory of its own.</summary>
internal sealed class ActionStep(Action<Realisation> action) : IStep
{
    public void Run(Realisation realisation) => action(realisation);
}
