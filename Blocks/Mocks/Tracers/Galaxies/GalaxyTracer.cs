namespace CovFlow.Mocks;

/// <summary>Galaxies that are sampled from the linear field, and then moved with the matter.</summary>
/// <param name="choose">Gives their parameters during the set-up: the user's own, or a fit's.</param>
internal sealed class GalaxyTracer(Tracer tracer, Geometry geometry, Func<SetUp, GalaxyParameters> choose) : TracerModel(tracer)
{
    /// <summary>Each galaxy starts anywhere in the cell of its node.</summary>
    private const int InterpolationOrder = 1;

    public override double MeanObjects => geometry.MeanObjects(Tracer);

    public override Feature Feature { get; } = new("galaxies");

    /// <summary>The most that choosing the parameters holds.</summary>
    public long BytesToChoose { get; init; }

    public override void AddTo(Recipe recipe)
    {
        Box box = geometry.Box;
        recipe.SharedBytes += ModeAmplitudes.BytesFor(box.Size);
        recipe.NeedToSolve((2 * Octant.BytesFor(box.Size)) + Math.Max(BytesToChoose, 2 * Octant.BytesFor(box.Size)) + recipe.SharedBytes);
        Pending<Population> population = recipe.Later(setUp => Settle(choose(setUp), setUp));
        var density = new GridLease($"density of {Tracer.Name}", box);
        Selection selection = geometry.Select(Tracer, InterpolationOrder, margin: 0, recipe);
        IStep[] steps =
        [
            new InitialDensity(density, population),
            new PoissonSampling(Tracer, density, selection.Rates, InterpolationOrder),
            new MoveWithMatter(Tracer, population),
            .. selection.Observation,
        ];
        recipe.ObjectStages.Add(new($"sample {Tracer.Name}", steps));
    }

    private Population Settle(GalaxyParameters parameters, SetUp setUp)
    {
        Octant linear = setUp.Theory.Field.GaussianPower;
        Func<double, double> bias = parameters.LagrangianBiasFor(geometry.Box, linear, setUp.Team);
        GalaxyFilter filter = setUp.Keep(new GalaxyFilter(geometry.Box, linear, bias, setUp.Team));
        if (filter.Response > SaturatingRate.GreatestResponse)
        {
            throw Refusal.Of(
                $"tracers.{Tracer.Index}.scale_bias",
                $"The bias of {Tracer.Name} gives its initial density an rms of {filter.Response:G3}, which no positive density can follow (at most {SaturatingRate.GreatestResponse}). Lower scale_bias on small scales.");
        }

        return new Population(filter, parameters);
    }
}
