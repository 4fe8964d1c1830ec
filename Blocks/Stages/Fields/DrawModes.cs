namespace CovFlow.Stages;

/// <summary>Starts a field as the modes of a Gaussian one.</summary>
internal sealed class DrawModes(GridLease field, Pending<GaussianModes> modes) : IStep
{
    public void Reserve(WorkspacePlan plan) => plan.Use(field);

    public void Run(Realisation realisation) => modes.Value.Fill(realisation, field.In(realisation));
}
