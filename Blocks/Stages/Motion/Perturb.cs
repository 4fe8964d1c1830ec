namespace CovFlow.Stages;

/// <summary>Moves the matter by first- or second-order perturbation theory, straight from the modes of the linear field.</summary>
internal sealed class Perturb(Box box, bool secondOrder, MotionRequest request) : IStep
{
    private readonly PerturbativeFields fields = new(box, secondOrder, request.WindowOrder);
    private readonly GridLease[] shiftLeases = GridLease.Vector("displacement", box);
    private readonly GridLease[] velocityLeases = GridLease.Vector("velocity", box)[request.FirstVelocity..];

    public IReadOnlyList<Product> Inputs => [Motion.LinearModes(box)];

    public void Reserve(WorkspacePlan plan) => plan.Make(Motion.Product, [.. shiftLeases, .. velocityLeases]);

    public void Run(Realisation realisation)
    {
        Grid<float>[] shifts = shiftLeases.In(realisation), velocities = velocityLeases.In(realisation);
        List<WantedField> wanted = [new(shifts, First: 1, Second: 1)];
        if (request.Speed is { } speed)
            wanted.Add(new(velocities, speed, 2 * speed));

        fields.Make(Motion.LinearModes(box).In(realisation), [.. wanted], realisation.Team);
        realisation.Set(Motion.Product, Motion.Of(shifts, velocities, realisation) with { Growth = request.Growth });
    }
}
