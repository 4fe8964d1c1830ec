namespace CovFlow.Stages;

/// <summary>A step that is skipped in the realisations where nothing reads what it makes.</summary>
internal sealed class OnDemand(IStep step, Func<long, bool> isWanted) : IStep
{
    public IReadOnlyList<Product> Inputs => step.Inputs;

    public void Reserve(WorkspacePlan plan) => step.Reserve(plan);

    public void Run(Realisation realisation)
    {
        if (isWanted(realisation.Index))
            step.Run(realisation);
    }
}
