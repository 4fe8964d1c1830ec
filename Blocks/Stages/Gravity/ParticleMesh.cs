namespace CovFlow.Stages;

/// <summary>Moves a particle from each node under the gravity of all, which is solved on a mesh (Hockney &amp; Eastwood 1988).</summary>
/// <param name="refinement">Cells of the force mesh along one particle spacing.</param>
internal sealed class ParticleMesh(Box box, int refinement, Pending<TimeSteps> times, MotionRequest request) : IStep
{
    private readonly GridLease[] shiftLeases = GridLease.Vector("displacement", box), velocityLeases = GridLease.Vector("velocity", box);
    private readonly GridLease meshLease = new("force mesh", box with { Shape = box.Shape.Times(refinement) }, MeshGradient.Ghosts);
    private readonly PerturbativeFields start = new(box, secondOrder: true, windowOrder: 0);
    private readonly GreensFunction green = new(box with { Shape = box.Shape.Times(refinement) }, box.Cells);

    public IReadOnlyList<Product> Inputs => [Motion.LinearModes(box)];

    public void Reserve(WorkspacePlan plan)
    {
        plan.Use([meshLease, .. velocityLeases]);
        plan.Make(Motion.Product, [.. shiftLeases, .. velocityLeases[request.FirstVelocity..]]);
    }

    public void Run(Realisation realisation)
    {
        Team team = realisation.Team;
        Grid<float>[] shifts = shiftLeases.In(realisation), velocities = velocityLeases.In(realisation);
        Grid<float> mesh = meshLease.In(realisation);
        TimeSteps steps = times.Value;
        Start(realisation, steps, shifts, velocities);
        foreach (var (index, step) in steps.All.Index())
        {
            var motion = Motion.Of(shifts, velocities, realisation);
            CloudInCell.Count(motion, box, mesh, team);
            GridFft<float>.Convolve(mesh, green, MeshGradient.Ghosts, team);
            double velocityUnit = index == steps.All.Count - 1 ? request.Speed ?? 1 : 1;
            team.For(box.Shape.X, new KickAndDrift(motion, box, mesh, step, velocityUnit));
        }

        velocities = velocities[request.FirstVelocity..];
        if (request.IsInterpolated)
        {
            foreach (Grid<float> grid in shifts.Concat(velocities))
            {
                GridFft<float>.Forward(grid, grid, team);
                new ModeFilter(box, 1 / box.Cells) { OverWindow = request.WindowOrder }.Apply(grid, grid, team);
                GridFft<float>.Inverse(grid, team);
            }
        }

        request.Deliver(shifts, velocities, realisation);
    }

    /// <summary>Second-order perturbation theory at the start, drifted for half a step.</summary>
    private void Start(Realisation realisation, TimeSteps steps, Grid<float>[] shifts, Grid<float>[] velocities)
    {
        WantedField[] wanted =
        [
            new(shifts, First: steps.Start + (steps.Width / 2), Second: steps.Start * (steps.Start + steps.Width)),
            new(velocities, First: 1, Second: 2 * steps.Start),
        ];
        start.Make(Motion.LinearModes(box).In(realisation), wanted, realisation.Team);
    }
}
