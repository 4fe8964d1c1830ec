namespace CovFlow.Mocks;

/// <summary>Objects drawn by Poisson sampling from the density field (Baratta et al. 2020, §3.1).</summary>
internal sealed class PoissonTracer : TracerModel
{
    private readonly Geometry geometry;
    private readonly int interpolationOrder;
    private readonly LinearVelocities? velocities;
    private readonly double margin;

    /// <param name="interpolationOrder">How the density varies between nodes: 1 top-hat, 2 trilinear.</param>
    /// <param name="velocities">Null for objects at rest.</param>
    public PoissonTracer(Tracer tracer, Geometry geometry, int interpolationOrder, LinearVelocities? velocities)
        : base(tracer)
    {
        this.geometry = geometry;
        this.interpolationOrder = interpolationOrder;
        this.velocities = velocities;
        margin = geometry.MarginFor(redshift => velocities?.RoughShiftAt(redshift) ?? 0);
    }

    public override double MeanObjects => geometry.MeanObjects(Tracer);

    public override Feature Feature { get; } = new("poisson_tracer");

    public override void AddTo(Recipe recipe)
    {
        var density = GridLease.Field(geometry.Box);
        recipe.Later(setUp => { setUp.Theory = setUp.Theory with { InterpolationOrder = interpolationOrder }; });
        Selection selection = geometry.Select(Tracer, interpolationOrder, margin, recipe);
        List<IStep> sampling = [new PoissonSampling(Tracer, density, selection.Rates, interpolationOrder)];
        if (velocities is not null)
        {
            DrawVelocities grids = velocities.DrawFor(density, recipe);
            recipe.ObjectStages.Add(new("velocities", grids));
            sampling.Add(new AddVelocities(Tracer, grids, geometry.ByDistance(velocities.SpeedAt, margin)));
        }

        recipe.ObjectStages.Add(new("Poisson sampling", [.. sampling, .. selection.Observation]));
    }
}
