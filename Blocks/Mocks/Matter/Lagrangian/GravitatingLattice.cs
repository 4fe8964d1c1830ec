using System.Numerics.Tensors;

namespace CovFlow.Mocks;

/// <summary>Matter that starts on the nodes, and falls under its own gravity in a few steps of a particle-mesh solver.</summary>
/// <param name="refinement">Cells of the force mesh along one particle spacing.</param>
internal sealed class GravitatingLattice(LinearField linear, MotionRequest request, int steps, int refinement) : LagrangianModel(linear)
{
    public const int UsualSteps = 8, UsualRefinement = 2;

    public override Feature Feature { get; } = new("particle_mesh");

    public override IEnumerable<double> Fingerprint =>
        [0, steps, refinement, Linear.Cosmology.OmegaM, Linear.Cosmology.W0, Linear.Cosmology.Wa];

    public override IStep[] MoversFor(Box box, double cellVariance, MotionRequest request) =>
        [new ParticleMesh(box, refinement, new TimeSteps(Linear.Cosmology, Input.Redshift, cellVariance, steps), request)];

    public override void AddTo(Recipe recipe)
    {
        Pending<Grid<float>>? initial = Linear.ReadLater(recipe);
        Linear.AddModesTo(recipe, initial);
        Pending<TimeSteps> times = recipe.Later(setUp =>
        {
            double variance = initial is null ? setUp.Theory.Field.Map.GaussianVariance : MeanSquare(initial.Value, setUp.Team);
            var chosen = new TimeSteps(Linear.Cosmology, Input.Redshift, variance, steps);
            setUp.Figures["starting_growth"] = chosen.Start;
            return chosen;
        });
        recipe.ObjectStages.Add(new("particle mesh", new ParticleMesh(Box, refinement, times, request)));
    }

    private static double MeanSquare(Grid<float> field, Team team) =>
        team.SumRows(field.Shape, (x, y) => TensorPrimitives.SumOfSquares<float>(field.Reals(x, y))) / field.Cells;
}
