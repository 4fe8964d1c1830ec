using System.Numerics.Tensors;

namespace CovFlow.Mocks;

/// <summary>The linear field that a Lagrangian model starts from, at the campaign's redshift: drawn, or the user's own.</summary>
/// <param name="ReadInitial">Reads the user's field at z = 0, which passes to the caller; null to draw one for each realisation.</param>
internal sealed record LinearField(
    InputSpectrum Input, Cosmology Cosmology, FieldSolver Solver, ModeDraw Draw, Func<Team, Grid<float>>? ReadInitial)
{
    public Growth Growth { get; } = new(Cosmology);

    /// <summary>aHf: the velocity in km/s that goes with a linear displacement of 1 Mpc/h.</summary>
    public double Speed => SpeedAt(Input.Redshift);

    public double SpeedAt(double redshift) => Cosmology.ComovingHubbleRate(redshift) * Growth.Rate(redshift);

    /// <summary>The field at a redshift, over this one.</summary>
    public double GrowthTo(double redshift) => Growth.Factor(redshift) / Growth.Factor(Input.Redshift);

    /// <summary>What takes the matter's motion to the epoch at which each place is seen.</summary>
    public MotionGrowth GrowthAlong(LightCone cone) =>
        new(cone.ByDistance(GrowthTo, Viewpoint.UsualPadding), cone.ByDistance(SpeedAt, Viewpoint.UsualPadding), Speed);

    /// <summary>The same field at another epoch.</summary>
    public LinearField At(double redshift) => redshift == Input.Redshift
        ? this
        : this with { Input = new(Input.Spectrum.Scaled(Math.Pow(GrowthTo(redshift), 2)), redshift, Input.SourceRedshift) };

    /// <summary>Has the set-up read the user's field, if there is one.</summary>
    public Pending<Grid<float>>? ReadLater(Recipe recipe)
    {
        if (ReadInitial is null)
            return null;
        recipe.SharedBytes += Grid<float>.BytesFor(Draw.Box.Shape);
        return recipe.Later(setUp =>
        {
            Grid<float> field = setUp.Keep(ReadInitial(setUp.Team));
            float growth = (float)Growth.Factor(Input.Redshift);
            setUp.Team.ForRows(field.Shape, (x, y) => TensorPrimitives.Multiply(field.Reals(x, y), growth, field.Reals(x, y)));
            return field;
        });
    }

    /// <summary>Adds the stages that leave the linear field's modes. Its values are made only where they are measured or kept.</summary>
    public void AddModesTo(Recipe recipe, Pending<Grid<float>>? initial)
    {
        GridLease field = GridLease.Field(Draw.Box), modes = Motion.LinearModes(Draw.Box);
        if (initial is not null)
        {
            AddTo(recipe, initial);
            recipe.FieldStages.Add(new("forward FFT", new ChangeOfBasis(field, modes, toModes: true)));
            return;
        }

        Stage draw = Draw.StagesFor(modes, Solver.SolveLater(Input.Spectrum, recipe, quietly: true), recipe)[0];
        var values = new OnDemand(new ChangeOfBasis(modes, field, toModes: false), index => recipe.IsFieldRead(index));
        recipe.FieldStages.Add(new(draw.Name, [.. draw.Steps, values]));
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
