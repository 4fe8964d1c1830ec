namespace CovFlow.Stages;

/// <summary>Moves a particle from each node by the curl-free displacement whose divergence a scheme gives.</summary>
/// <param name="speed">aHf in km/s for each Mpc/h, if the particles are to have velocities.</param>
internal sealed class Displace(Box box, Pending<DivergenceScheme> pendingScheme, double? speed) : IStep
{
    /// <summary>
    /// Velocities are differences over this much growth either side: exact to second order, and finite at the moment of collapse.
    /// </summary>
    private const double GrowthStep = 0.1;

    private readonly GridLease linearModes = new("modes of the linear field", box);
    private readonly GridLease[] shiftLeases = GridLease.Vector("displacement", box);
    private readonly GridLease[] velocityLeases = speed is null ? [] : GridLease.Vector("velocity", box);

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
        if (speed is { } factor)
        {
            scheme.Write(grids, 1 + GrowthStep, factor / (2 * GrowthStep), velocities[2], accumulate: false);
            scheme.Write(grids, 1 - GrowthStep, -factor / (2 * GrowthStep), velocities[2], accumulate: true);
            VectorField.FromDivergence(box, velocities, team);
        }

        scheme.Write(grids, 1, 1, shifts[2], accumulate: false);
        VectorField.FromDivergence(box, shifts, team);
        realisation.Set(Motion.Product, Motion.Of(shifts, velocities, realisation));
    }
}
