namespace CovFlow.Mocks;

/// <summary>Matter that starts on the nodes, and is moved by a scheme's function of the linear field (Tosone et al. 2020, §4).</summary>
/// <param name="schemeOf">Gives the scheme, for the user's own linear field if there is one.</param>
internal sealed class DisplacedLattice(
    LinearField linear, MotionRequest request, Func<Recipe, Pending<Grid<float>>?, Pending<DivergenceScheme>> schemeOf)
    : LagrangianModel(linear)
{
    /// <summary>For a scheme that needs no set-up.</summary>
    public DisplacedLattice(LinearField linear, MotionRequest request, DivergenceScheme scheme)
        : this(linear, request, (_, _) => scheme)
    {
    }

    public override Feature Feature { get; } = new("displaced_lattice");

    public override IEnumerable<double> Fingerprint => Scheme.Fingerprint;

    /// <summary>Only for a scheme that needs no set-up.</summary>
    private DivergenceScheme Scheme => schemeOf(new Recipe(), null).Value;

    public override IStep[] MoversFor(Box box, double cellVariance, MotionRequest request) =>
        [new ChangeOfBasis(Motion.LinearModes(box), GridLease.Field(box), toModes: false), new Displace(box, Scheme, request)];

    public override void AddTo(Recipe recipe)
    {
        Pending<Grid<float>>? initial = Linear.ReadLater(recipe);
        Pending<DivergenceScheme> scheme = schemeOf(recipe, initial);
        Linear.AddTo(recipe, initial);
        recipe.ObjectStages.Add(new("displace", new Displace(Box, scheme, request)));
    }
}
