namespace CovFlow.Stages;

/// <summary>Turns the field's modes into its values on the nodes.</summary>
internal sealed class InverseTransform : IStep
{
    public void Run(Realisation realisation) => GridFft<float>.Inverse(realisation.Field, realisation.Team);
}
