namespace CovFlow.Mocks;

/// <summary>A Gaussian field at one epoch, transformed cell by cell to have a given distribution (Baratta et al. 2020, §2).</summary>
internal sealed class TransformedField(InputSpectrum input, FieldSolver solver, ModeDraw draw) : MatterModel(input)
{
    public override Feature Feature { get; } = new("transformed_field");

    public override void AddTo(Recipe recipe)
    {
        Pending<FieldModel> model = solver.SolveLater(Input.Spectrum, recipe);
        recipe.FieldStages.AddRange(draw.StagesFor(Field, model, recipe));
        if (solver.Distribution is GaussianDistribution)
            return;

        // The mean density of a transformed field fluctuates, which adds variance that an N-body box does not have.
        Pending<ICellMap[]> transform = recipe.Later(_ => LocalTransform.KernelOf(model.Value.Map, aboutOwnMean: solver.Tail is not null));
        recipe.FieldStages.Add(new("local transform", new LocalTransform(Field, transform)));
    }
}
