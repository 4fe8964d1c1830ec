namespace CovFlow.Mocks;

/// <summary>The density contrast is multiplied by b(z) D(z).</summary>
internal sealed class ScaledContrast(LightCone cone, ConeSpectra spectra, FieldSolver solver, ModeDraw draw)
    : EvolvingField(cone, spectra, solver, draw)
{
    public override Feature Feature { get; } = new("scaled_contrast");

    public override void AddTo(Recipe recipe)
    {
        ReserveAnchors(1, recipe);
        Pending<FieldModel> model = Solver.SolveLater(Input.Spectrum, recipe);
        recipe.FieldStages.AddRange(Draw.StagesFor(Field, model, recipe));
        Pending<ICellMap[]> transform = recipe.Later<ICellMap[]>(setUp =>
        {
            Predict(new([StrongestRedshift], [PowerOf(model.Value)], Relative), setUp);
            return [.. LocalTransform.KernelOf(model.Value.Map), new RadialScaling(Cone.OnNodes(Relative))];
        });
        recipe.FieldStages.Add(new("local transform", new LocalTransform(Field, transform)));
    }
}
