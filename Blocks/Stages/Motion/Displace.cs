using System.Numerics.Tensors;

namespace CovFlow.Stages;

/// <summary>Moves a particle from each node by the curl-free displacement whose divergence a scheme gives.</summary>
/// <param name="speed">aHf in km/s for each Mpc/h, if the particles are to have velocities.</param>
internal sealed class Displace(Box box, DivergenceScheme scheme, double? speed) : IStep
{
    /// <summary>
    /// Velocities are differences over this much growth either side: exact to second order, and finite at the moment of collapse.
    /// </summary>
    private const double GrowthStep = 0.1;

    public void Reserve(WorkspacePlan plan)
    {
        plan.ReserveGrid(Workspace.Scratch(0), box.Size);
        foreach (string name in speed is null ? VectorField.Displacement : [.. VectorField.Displacement, .. VectorField.Velocity])
            plan.ReserveGrid(name, box.Size);
    }

    public void Run(Realisation realisation)
    {
        var (team, modes) = (realisation.Team, realisation.Workspace.Grid(Workspace.Scratch(0), box.Size));
        Grid<float>[] shifts = VectorField.Grids(realisation, VectorField.Displacement),
            velocities = VectorField.Grids(realisation, speed is null ? [] : VectorField.Velocity);
        GridFft<float>.Forward(realisation.Field, modes, team);
        new ModeFilter(box, 1 / box.Cells).Apply(modes, modes, team);
        var grids = new SchemeGrids(box, realisation.Field, modes, shifts[0], shifts[1], team);
        scheme.Prepare(grids);
        if (speed is { } factor)
        {
            scheme.Write(grids, 1 + GrowthStep, factor / (2 * GrowthStep), velocities[2], accumulate: false);
            scheme.Write(grids, 1 - GrowthStep, -factor / (2 * GrowthStep), velocities[2], accumulate: true);
            VectorField.FromDivergence(box, velocities, team);
        }

        scheme.Write(grids, 1, 1, shifts[2], accumulate: false);
        VectorField.FromDivergence(box, shifts, team);
        float[] furthest = new float[box.Size];
        team.ForRows(
            box.Size, (x, y) => furthest[x] = Math.Max(furthest[x], Math.Abs(TensorPrimitives.MaxMagnitude<float>(shifts[0].Reals(x, y)))));
        if (!float.IsFinite(furthest.Max()))
            throw new NotFiniteNumberException(
                $"Realisation {realisation.Index} has a displacement that is not finite, and is not recorded.");
        realisation.Objects = new LatticeObjects(box, shifts, velocities, furthest.Max() / box.Length);
        realisation.ObjectCount = (long)box.Cells;
    }
}
