using System.Numerics.Tensors;

namespace CovFlow.Mocks;

/// <summary>The linear field that a Lagrangian model starts from, at the campaign's redshift: drawn, or the user's own.</summary>
/// <param name="ReadInitial">Reads the user's field at z = 0, which passes to the caller; null to draw one for each realisation.</param>
internal sealed record LinearField(InputSpectrum Input, Cosmology Cosmology, FieldSolver Solver, ModeDraw Draw, Func<Team, Grid<float>>? ReadInitial)
{
    public Growth Growth { get; } = new(Cosmology);

    /// <summary>aHf: the velocity in km/s that goes with a linear displacement of 1 Mpc/h.</summary>
    public double Speed => Cosmology.ComovingHubbleRate(Input.Redshift) * Growth.Rate(Input.Redshift);

    /// <summary>Has the set-up read the user's field, if there is one.</summary>
    public Pending<Grid<float>>? ReadLater(Recipe recipe)
    {
        if (ReadInitial is null)
            return null;
        recipe.SharedBytes += Grid<float>.BytesFor(Draw.Box.Size);
        return recipe.Later(setUp =>
        {
            Grid<float> field = setUp.Keep(ReadInitial(setUp.Team));
            float growth = (float)Growth.Factor(Input.Redshift);
            setUp.Team.ForRows(field.Size, (x, y) => TensorPrimitives.Multiply(field.Reals(x, y), growth, field.Reals(x, y)));
            return field;
        });
    }

    /// <summary>Adds the stages that leave the linear field as the campaign's.</summary>
    public void AddTo(Recipe recipe, Pending<Grid<float>>? initial)
    {
        var field = GridLease.Field(Draw.Box);
        Pending<FieldModel> model = Solver.SolveLater(Input.Spectrum, recipe, quietly: true);
        if (initial is null)
            recipe.FieldStages.AddRange(Draw.StagesFor(field, model, recipe));
        else
            recipe.FieldStages.Add(new("initial field", new CopyField(field, initial)));
    }
}
