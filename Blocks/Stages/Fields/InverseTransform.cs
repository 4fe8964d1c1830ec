namespace CovFlow.Stages;

/// <summary>Turns a field's modes into its values on the nodes.</summary>
internal sealed class InverseTransform(GridLease grid) : IStep
{
    public IReadOnlyList<Product> Inputs => [grid];

    public void Run(Realisation realisation) => GridFft<float>.Inverse(grid.In(realisation), realisation.Team);
}
