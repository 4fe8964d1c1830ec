namespace CovFlow.Mocks;

/// <summary>Matter that starts on the nodes, and is moved by a scheme's function of the linear field (Tosone et al. 2020, §4).</summary>
/// <param name="schemeOf">Gives the scheme, for the user's own linear field if there is one.</param>
internal sealed class DisplacedLattice(
    LinearField linear, bool hasVelocities, Func<Recipe, Pending<Grid<float>>?, Pending<DivergenceScheme>> schemeOf)
    : MatterModel(linear.Input)
{
    /// <summary>For a scheme that needs no set-up.</summary>
    public DisplacedLattice(LinearField linear, bool hasVelocities, DivergenceScheme scheme)
        : this(linear, hasVelocities, (_, _) => scheme)
    {
    }

    public override Feature Feature { get; } = new("displaced_lattice");

    public override void AddTo(Recipe recipe)
    {
        Pending<Grid<float>>? initial = linear.ReadLater(recipe);
        Pending<DivergenceScheme> scheme = schemeOf(recipe, initial);
        linear.AddTo(recipe, initial);
        recipe.ObjectStages.Add(new("displace", new Displace(Box, scheme, hasVelocities ? linear.Speed : null)));
    }
}
