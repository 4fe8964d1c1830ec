namespace CovFlow.Stages;

/// <summary>Makes a field's values from its modes, or its modes from its values, and leaves the source as it is.</summary>
/// <remarks>The modes are in units such that their inverse transform is the field.</remarks>
internal sealed class ChangeOfBasis(GridLease source, GridLease result, bool toModes) : IStep
{
    public IReadOnlyList<Product> Inputs => [source];

    public void Reserve(WorkspacePlan plan) => plan.Use(result);

    public void Run(Realisation realisation)
    {
        var (from, to, team) = (source.In(realisation), result.In(realisation), realisation.Team);
        if (toModes)
        {
            GridFft<float>.Forward(from, to, team);
            new ModeFilter(result.Box, 1 / result.Box.Cells).Apply(to, to, team);
            return;
        }

        from.CopyTo(to, team);
        GridFft<float>.Inverse(to, team);
    }
}
