namespace CovFlow.Mocks;

/// <summary>A kind of mock universe: a model of the matter, the objects that trace it, and the part of space that is seen.</summary>
/// <remarks>It is immutable, and making one is light work.</remarks>
internal sealed record Mock(MatterModel Matter, IReadOnlyList<TracerModel> Tracers, Geometry Geometry)
{
    public Box Box => Geometry.Box;

    /// <summary>Null where the covariance is gravity's by construction, or is not meant to be.</summary>
    public TailCheck? TailCheck { get; init; }

    /// <summary>The mean number of objects in a realisation; 0 for a field alone.</summary>
    public double MeanObjects => Tracers.Sum(tracer => tracer.MeanObjects);

    /// <summary>The maps of each tracer; none in a box.</summary>
    public IReadOnlyList<SkyMaps> Skies => [.. Tracers.Select(tracer => GeometryOf(tracer).Sky).OfType<SkyMaps>()];

    /// <summary>In a cone each tracer has its own survey, and <see cref="Geometry"/> is that of the first.</summary>
    public Geometry GeometryOf(TracerModel tracer) => tracer.OwnGeometry ?? Geometry;

    /// <summary>New steps, which wait for a set-up. Each run needs its own.</summary>
    public Recipe CreateRecipe()
    {
        var recipe = new Recipe();
        Matter.AddTo(recipe);
        Pending<Theory> ofMatter = recipe.Later(setUp => setUp.Theory);
        Pending<Theory>[] theories = [.. Tracers.Select(tracer => Add(tracer, ofMatter, recipe))];
        if (theories.Length > 1)
            Join(theories, recipe);
        TailCheck?.AddTo(recipe);
        return recipe;
    }

    /// <summary>Each tracer's theory starts from the matter's.</summary>
    private Pending<Theory> Add(TracerModel model, Pending<Theory> ofMatter, Recipe recipe)
    {
        int firstStage = recipe.ObjectStages.Count;
        recipe.Later(setUp => { setUp.Theory = ofMatter.Value; });
        model.AddTo(recipe);
        GeometryOf(model).AddTo(recipe);
        for (int i = firstStage; i < recipe.ObjectStages.Count && Tracers.Count > 1; i++)
        {
            Stage stage = recipe.ObjectStages[i];
            if (!stage.Name.EndsWith($" {model.Tracer.Name}", StringComparison.Ordinal))
                recipe.ObjectStages[i] = new($"{stage.Name}: {model.Tracer.Name}", stage.Steps);
        }

        return recipe.Later(setUp => setUp.Theory);
    }

    private void Join(Pending<Theory>[] theories, Recipe recipe)
    {
        int sampled = Tracers.OfType<PoissonTracer>().Count();
        recipe.SetUpBytes += sampled * (sampled - 1) / 2 * Octant.BytesFor(Box.Shape);
        recipe.Later(setUp =>
        {
            var all = setUp.KeepForPredictions(new TracerTheories([.. theories.Select(theory => theory.Value)], setUp.Team));
            setUp.Theory = theories[0].Value with { Tracers = all };
        });
    }
}
