namespace CovFlow.Mocks;

/// <summary>
/// Matter moved by Zel'dovich's approximation or 2LPT, for galaxies. It has <see cref="DisplacedLattice"/>'s motion in fewer sweeps.
/// </summary>
internal sealed class PerturbedLattice(LinearField linear, MotionRequest request, bool secondOrder) : LagrangianModel(linear)
{
    public override Feature Feature { get; } = new("displaced_lattice");

    public override IEnumerable<double> Fingerprint => [secondOrder ? 2 : 1, 0];

    public override IStep[] MoversFor(Box box, double cellVariance, MotionRequest request) => [new Perturb(box, secondOrder, request)];

    public override void AddTo(Recipe recipe)
    {
        Linear.AddModesTo(recipe, Linear.ReadLater(recipe));
        recipe.ObjectStages.Add(new("displace", new Perturb(Box, secondOrder, request)));
    }
}
