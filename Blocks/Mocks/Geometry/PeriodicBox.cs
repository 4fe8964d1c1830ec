namespace CovFlow.Mocks;

/// <summary>The whole box, at one epoch. In redshift space it is seen from far along z.</summary>
internal sealed class PeriodicBox : Geometry
{
    private readonly IReadOnlyList<double> densities;

    /// <param name="densities">That of each sampled tracer, in (h/Mpc)³.</param>
    /// <param name="keyOf">The setting that gives each, for messages.</param>
    public PeriodicBox(Box box, IReadOnlyList<double> densities, Func<int, string>? keyOf = null)
        : base(box)
    {
        this.densities = densities;
        foreach (var (index, density) in densities.Index())
        {
            string key = keyOf?.Invoke(index) ?? "catalogue.density";
            CheckObjects(key, $"{key} = {density}", density * box.Volume, density * box.CellVolume);
        }
    }

    public override IReadOnlyList<Feature> Features { get; } = [new("periodic_box")];

    public override double MeanObjects(Tracer tracer) => densities[tracer.Index] * Box.Volume;

    public override Selection Select(Tracer tracer, int interpolationOrder, double margin, Recipe recipe)
    {
        recipe.Later(setUp => { setUp.Theory = setUp.Theory with { Density = densities[tracer.Index] }; });
        return new(new UniformRates(Box, densities[tracer.Index]), Observation: []);
    }

    public override void AddTo(Recipe recipe) => recipe.Later(setUp =>
    {
        Theory theory = setUp.Theory;
        if (theory.Velocities is not { } velocities)
            return;
        var power = new Lazy<Octant>(() =>
            setUp.KeepForPredictions(StreamingModel.Power(theory.Field, velocities.Divergence, theory.InterpolationOrder, setUp.Team)));
        setUp.Theory = theory with { RedshiftSpace = RedshiftSpaceTheory.Of(theory, velocities, () => power.Value, setUp.Team) };
    });
}
