namespace CovFlow.Stages;

/// <summary>Makes the field's modes for the estimators that follow, out to the last shell.</summary>
internal sealed class FieldModes(Shells shells) : IStep
{
    private readonly GridLease density = GridLease.Field(shells.Box), modes = new("modes of the field", shells.Box);

    public IReadOnlyList<Product> Inputs => [density];

    public void Reserve(WorkspacePlan plan)
    {
        plan.Make(ModesOf.Field(shells.Box), modes);
        plan.AllowInPlace(density, modes);
    }

    public void Run(Realisation realisation)
    {
        Grid<float> grid = modes.In(realisation);
        GridFft<float>.Forward(density.In(realisation), grid, realisation.Team, shells.Sphere);
        realisation.Set(ModesOf.Field(shells.Box), new ModeGrid(grid, 1 / shells.Box.Cells, ShotNoise: 0));
    }
}
