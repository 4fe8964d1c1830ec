namespace CovFlow.Stages;

/// <summary>Makes the field's modes for the estimators that follow, out to the last shell.</summary>
/// <param name="keepField">Whether a later step needs the field, so that the modes must go elsewhere.</param>
internal sealed class FieldModes(Shells shells, bool keepField) : IStep
{
    private string Destination => keepField ? Workspace.Scratch(0) : Workspace.Field;

    public void Reserve(WorkspacePlan plan) => plan.ReserveGrid(Destination, shells.Box.Size);

    public void Run(Realisation realisation)
    {
        Grid<float> modes = realisation.Workspace.Grid(Destination, shells.Box.Size);
        GridFft<float>.Forward(realisation.Field, modes, realisation.Team, shells.Radius);
        realisation.Modes = new ModeGrid(modes, 1 / shells.Box.Cells, ShotNoise: 0);
    }
}
