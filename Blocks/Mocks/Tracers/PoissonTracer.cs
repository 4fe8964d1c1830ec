namespace CovFlow.Mocks;

/// <summary>Objects drawn by Poisson sampling from the density field (Baratta et al. 2020, §3.1).</summary>
internal sealed class PoissonTracer : TracerModel
{
    private readonly Geometry geometry;
    private readonly int interpolationOrder;
    private readonly LinearVelocities? velocities;
    private readonly double margin, dispersion;

    /// <param name="interpolationOrder">How the density varies between nodes: 1 top-hat, 2 trilinear.</param>
    /// <param name="velocities">Null for objects at rest.</param>
    /// <param name="dispersion">The rms of one component of its own random velocity, in km/s.</param>
    public PoissonTracer(Tracer tracer, Geometry geometry, int interpolationOrder, LinearVelocities? velocities, double dispersion = 0)
        : base(tracer)
    {
        this.geometry = geometry;
        this.interpolationOrder = interpolationOrder;
        this.velocities = velocities;
        this.dispersion = dispersion;
        margin = geometry.MarginFor(redshift => velocities?.RoughShiftAt(redshift, dispersion) ?? 0);
    }

    /// <summary>Its own density, from the same random modes as the campaign's field; null if it samples that field.</summary>
    public MatterModel? OwnField { get; init; }

    public override Geometry OwnGeometry => geometry;

    public override double MeanObjects => geometry.MeanObjects(Tracer);

    public override Feature Feature { get; } = new("poisson_tracer");

    public override void AddTo(Recipe recipe)
    {
        if (OwnField is null)
        {
            AddSampling(GridLease.Field(geometry.Box), recipe);
            return;
        }

        recipe.OnBehalfOf(Tracer.Name, () =>
        {
            // Made after the field's estimators, so that its memory is not needed before.
            int first = recipe.FieldStages.Count;
            OwnField.AddTo(recipe);
            recipe.ObjectStages.Add(new("density", [.. recipe.FieldStages[first..].SelectMany(stage => stage.Steps)]));
            recipe.FieldStages.RemoveRange(first, recipe.FieldStages.Count - first);
            AddSampling(OwnField.Field, recipe);
        });
    }

    private void AddSampling(GridLease density, Recipe recipe)
    {
        recipe.Later(setUp => { setUp.Theory = setUp.Theory with { InterpolationOrder = interpolationOrder }; });
        Selection selection = geometry.Select(Tracer, interpolationOrder, margin, recipe);
        List<IStep> sampling = [new PoissonSampling(Tracer, density, selection.Rates, interpolationOrder)];
        if (velocities is not null)
        {
            DrawVelocities grids = velocities.DrawFor(density, dispersion, recipe);
            if (grids.HasWork)
                recipe.ObjectStages.Add(new("velocities", grids));
            sampling.Add(new AddVelocities(Tracer, grids, geometry.ByDistance(velocities.SpeedAt, margin)));
        }

        recipe.ObjectStages.Add(new("Poisson sampling", [.. sampling, .. selection.Observation]));
    }
}
