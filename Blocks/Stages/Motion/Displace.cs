namespace CovFlow.Stages;

/// <summary>Moves a particle from each node by the curl-free displacement whose divergence a scheme gives.</summary>
internal sealed class Displace(Box box, Pending<DivergenceScheme> pendingScheme, MotionRequest request) : IStep
{
    /// <summary>
    /// Velocities are differences over this much growth either side: exact to second order, and finite at the moment of collapse.
    /// </summary>
    private const double GrowthStep = 0.1;

    private readonly GridLease linearModes = Motion.LinearModes(box);
    private readonly GridLease[] shiftLeases = GridLease.Vector("displacement", box);
    private readonly GridLease[] velocityLeases = GridLease.Vector("velocity", box)[request.FirstVelocity..];

    public IReadOnlyList<Product> Inputs => [GridLease.Field(box)];

    public void Reserve(WorkspacePlan plan)
    {
        plan.Use(linearModes);
        plan.Make(Motion.Product, [.. shiftLeases, .. velocityLeases]);
    }

    public void Run(Realisation realisation)
    {
        Team team = realisation.Team;
        DivergenceScheme scheme = pendingScheme.Value;
        Grid<float>[] shifts = shiftLeases.In(realisation), velocities = velocityLeases.In(realisation);
        var grids = SchemeGrids.Of(realisation, linearModes.In(realisation), kept: shifts[0], work: shifts[1]);
        scheme.Prepare(grids);
        if (request.Speed is { } factor)
        {
            scheme.Write(grids, 1 + GrowthStep, factor / (2 * GrowthStep), velocities[^1], accumulate: false);
            scheme.Write(grids, 1 - GrowthStep, -factor / (2 * GrowthStep), velocities[^1], accumulate: true);
            VectorField.FromDivergence(box, velocities, team, windowOrder: request.WindowOrder);
        }

        scheme.Write(grids, 1, 1, shifts[2], accumulate: false);
        VectorField.FromDivergence(box, shifts, team, windowOrder: request.WindowOrder);
        request.Deliver(shifts, velocities, realisation);
    }
}
