namespace CovFlow.Mocks;

/// <summary>Galaxies that are sampled from the linear field, and then moved with the matter.</summary>
/// <param name="choose">Gives their parameters during the set-up: the user's own, or a fit's.</param>
internal sealed class GalaxyTracer(Tracer tracer, Geometry geometry, BiasHistory history, Func<SetUp, GalaxyParameters> choose)
    : TracerModel(tracer)
{
    /// <summary>Each galaxy starts anywhere in the cell of its node.</summary>
    private const int InterpolationOrder = 1;

    public override double MeanObjects => geometry.MeanObjects(Tracer);

    public override Geometry OwnGeometry => geometry;

    public override Feature Feature { get; } = new("galaxies");

    /// <summary>The most that choosing the parameters holds.</summary>
    public long BytesToChoose { get; init; }

    /// <summary>The rms of one component of the way from where a galaxy starts to where it is seen, roughly, in Mpc/h.</summary>
    public double RmsShift { get; init; }

    public override void AddTo(Recipe recipe)
    {
        Box box = geometry.Box;
        long octants = 2 * Octant.BytesFor(box.Shape);
        recipe.SharedBytes += ModeAmplitudes.BytesFor(box.Shape);
        recipe.NeedToSolve(octants + Math.Max(BytesToChoose, octants) + recipe.SharedBytes);
        Pending<Population> population = recipe.Later(setUp => Settle(choose(setUp), setUp));

        var density = new GridLease($"density of {Tracer.Name}", box);
        Selection selection = geometry.SelectMoved(Tracer, RmsShift, recipe);
        IStep[] steps =
        [
            new InitialDensity(density, population),
            new PoissonSampling(Tracer, density, selection.Rates, InterpolationOrder),
            new MoveWithMatter(Tracer, population),
            .. selection.Observation,
        ];
        recipe.ObjectStages.Add(new($"sample {Tracer.Name}", steps));
    }

    private Population Settle(GalaxyParameters given, SetUp setUp)
    {
        double reference = history.ReferenceFor(given);
        Octant linear = setUp.Theory.Field.GaussianPower;
        GalaxyParameters parameters = given.Times(history.Bias(reference));
        Func<double, double> bias = parameters.LagrangianBiasFor(geometry.Box, linear, setUp.Team, history.Growth(reference));
        GalaxyFilter filter = setUp.Keep(new GalaxyFilter(geometry.Box, linear, bias, setUp.Team));

        Func<double, double> gain = history.GainOf(given);
        var (least, greatest) = history.RangeOf(gain);
        if (greatest * filter.Response > SaturatingRate.GreatestResponse)
        {
            FormattableString fault = $"The bias of {Tracer.Name} gives its initial density an rms of {greatest * filter.Response:G3}";
            throw Refusal.Of(
                $"tracers.{Tracer.Index}.scale_bias",
                $"{fault}, which no positive density can follow (at most {SaturatingRate.GreatestResponse}). Lower scale_bias.");
        }

        RadialScaling? evolution = least < greatest && geometry is LightCone cone ? new(cone.OnNodes(z => gain(z) / greatest)) : null;
        return new Population(filter, parameters, greatest) { Evolution = evolution };
    }
}
