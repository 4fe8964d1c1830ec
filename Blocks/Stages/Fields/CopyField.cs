namespace CovFlow.Stages;

/// <summary>Starts every realisation's field as the same given one.</summary>
internal sealed class CopyField(GridLease field, Pending<Grid<float>> given) : IStep
{
    public void Reserve(WorkspacePlan plan) => plan.Use(field);

    public void Run(Realisation realisation) => given.Value.CopyTo(field.In(realisation), realisation.Team);
}
