namespace CovFlow.Mocks;

/// <summary>The moved matter itself: one particle for each node.</summary>
/// <remarks>
/// A displaced lattice conserves mass and momentum locally, so it has no white noise but for what a survey's thinning adds.
/// </remarks>
/// <param name="rmsShift">That of one component of a particle's way to where it is seen, roughly, in Mpc/h.</param>
internal sealed class Particles(Tracer tracer, Geometry geometry, double rmsShift) : TracerModel(tracer)
{
    public override double MeanObjects => geometry is LightCone ? geometry.MeanObjects(Tracer) : geometry.Box.Cells;

    public override Feature Feature { get; } = new("particles");

    /// <param name="survey">Null for a whole box.</param>
    public static Tracer TracerIn(Box box, Survey? survey) =>
        Tracer.Only with { Noise = NoiseModel.None, ThinnedShare = survey is null ? 0 : ThinnedShare(box, survey) };

    public override void AddTo(Recipe recipe)
    {
        // Listing the particles takes no time, so it joins the stage that moves them.
        Stage motion = recipe.ObjectStages[^1];
        recipe.ObjectStages[^1] =
            new(motion.Name, [.. motion.Steps, new PlaceParticles(Tracer), .. geometry.ObserveParticles(Tracer, rmsShift, recipe)]);
        recipe.Later(setUp => { setUp.Theory = setUp.Theory with { Density = 1 / geometry.Box.CellVolume }; });
    }

    /// <summary>1 − p over the particles that are seen, where p is the chance that each had.</summary>
    private static double ThinnedShare(Box box, Survey survey)
    {
        RadialPoint[] points = survey.Quadrature(double.PositiveInfinity, []);
        double densest = points.Max(point => survey.Selection.Density(point.Redshift)), lattice = 1 / box.CellVolume;
        if (densest > lattice * (1 + 1e-9))
        {
            throw Refusal.Of(
                "light_cone.nz",
                $"n(z) reaches {densest:G3} (h/Mpc)³, but there are only {lattice:G3} particles in that. Use smaller cells.");
        }

        double radial = points.Sum(point => point.Objects * survey.Selection.Density(point.Redshift)) / points.Sum(point => point.Objects);
        double angular = survey.Mask is { } mask ? mask.Completeness.Average(share => (double)share * share) / mask.Mean : 1;
        return Math.Round(1 - (radial / lattice * angular), 9);
    }
}
