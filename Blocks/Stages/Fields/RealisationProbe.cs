using System.Numerics.Tensors;

namespace CovFlow.Stages;

/// <summary>The <see cref="NonlinearPowerProbe"/> of the distortion solver, made of a campaign's own kernels.</summary>
internal static class RealisationProbe
{
    public static long BytesFor(GridShape shape) => (2 * Grid<float>.BytesFor(shape)) + ModeAmplitudes.BytesFor(shape);

    public static NonlinearPowerProbe For(Box box) => (gaussianPower, map, added, team) =>
    {
        using var workspace = new Workspace(WorkspacePlan.For([]), team);
        using var amplitudes = new ModeAmplitudes(gaussianPower, box.Volume, team);
        using Grid<float> field = new(box.Shape), gaussian = new(box.Shape);
        var modes = new GaussianModes(amplitudes);
        ICellMap[] transform = LocalTransform.KernelOf(map);
        float linear = (float)Math.Sqrt(map.Slope);

        // Enough realisations for the few modes of the first shells, within some 2²⁵ cells in all.
        int count = (int)Math.Clamp((1 << 25) / box.Cells, 16, 4096);
        added.ForRows(team, (_, _, row) => row.Clear());
        for (int index = 0; index < count; index++)
        {
            modes.Fill(new Realisation(SideRun.Seed, index, box, workspace), field);
            GridFft<float>.Inverse(field, team);
            field.CopyTo(gaussian, team);
            foreach (ICellMap kernel in transform)
                kernel.Apply(field, team);
            team.ForRows(
                box.Shape, (x, y) => TensorPrimitives.MultiplyAdd(gaussian.Reals(x, y), -linear, field.Reals(x, y), field.Reals(x, y)));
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
