using System.Numerics.Tensors;

namespace CovFlow.Stages;

/// <summary>The <see cref="NonlinearPowerProbe"/> of the distortion solver, made of a campaign's own steps.</summary>
internal static class RealisationProbe
{
    /// <summary>No user's seed is negative, so no mock shares the solver's phases.</summary>
    private const long Seed = -1;

    public static long BytesFor(int size) => (2 * Grid<float>.BytesFor(size)) + ModeAmplitudes.BytesFor(size);

    public static NonlinearPowerProbe For(Box box) => (gaussianPower, map, added, team) =>
    {
        var plan = new WorkspacePlan();
        plan.ReserveGrid(Workspace.Field, box.Size);
        plan.ReserveGrid(Workspace.Scratch(0), box.Size);
        using var workspace = new Workspace(plan, team);
        using var amplitudes = new ModeAmplitudes(gaussianPower, box.Volume, team);
        Stage draw = new("draw", new DrawModes(amplitudes), new InverseTransform()),
            transform = new("transform", QuantileTransform.For(map));
        Grid<float> field = workspace.Grid(Workspace.Field, box.Size), gaussian = workspace.Grid(Workspace.Scratch(0), box.Size);
        float linear = (float)Math.Sqrt(map.Slope);

        // Enough realisations for the few modes of the first shells, within some 2²⁵ cells in all.
        int count = (int)Math.Clamp((1 << 25) / box.Cells, 16, 4096);
        added.ForRows(team, (_, _, row) => row.Clear());
        for (int index = 0; index < count; index++)
        {
            var realisation = new Realisation(Seed, index, box, workspace);
            draw.Run(realisation);
            field.CopyTo(gaussian, team);
            transform.Run(realisation);
            team.ForRows(
                box.Size, (x, y) => TensorPrimitives.MultiplyAdd(gaussian.Reals(x, y), -linear, field.Reals(x, y), field.Reals(x, y)));
            GridFft<float>.Forward(field, field, team);
            double weight = box.Volume / (4 * count * box.Cells * box.Cells);
            added.ForRows(team, (x, z, row) =>
            {
                for (int y = 0; y < row.Length; y++)
                    row[y] += weight * ModeGrid.ReflectedPower(field, x, y, z);
            });
        }
    };
}
