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

    /// <summary>New steps, which wait for a set-up. Each run needs its own.</summary>
    public Recipe CreateRecipe()
    {
        var recipe = new Recipe();
        Matter.AddTo(recipe);
        foreach (TracerModel tracer in Tracers)
            tracer.AddTo(recipe);
        Geometry.AddTo(recipe);
        TailCheck?.AddTo(recipe);
        return recipe;
    }
}
