namespace CovFlow.Mocks;

/// <summary>The moved matter itself: one particle for each node.</summary>
/// <remarks>A displaced lattice conserves mass and momentum locally, so it has no white noise to subtract.</remarks>
internal sealed class Particles(Box box) : TracerModel(Tracer.Only with { Noise = NoiseModel.None })
{
    public override double MeanObjects => box.Cells;

    public override Feature Feature { get; } = new("particles");

    public override void AddTo(Recipe recipe)
    {
        // Listing the particles takes no time, so it joins the stage that moves them.
        Stage motion = recipe.ObjectStages[^1];
        recipe.ObjectStages[^1] = new(motion.Name, [.. motion.Steps, new PlaceParticles(Tracer)]);
        recipe.Later(setUp => { setUp.Theory = setUp.Theory with { Density = 1 / box.CellVolume }; });
    }
}
