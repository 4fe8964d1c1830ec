namespace CovFlow.Inputs;

/// <summary>A user's field of densities, or their contrasts or logarithms, as the contrast δ.</summary>
internal static class ContrastField
{
    /// <param name="variable">If null: a density where no cell is negative, since a contrast has zero mean, and otherwise δ.</param>
    public static Grid<float> Load(string path, DensityVariable? variable, Team team, List<CampaignMessage> messages)
    {
        using var file = FieldFile.Open(path);
        messages.AddRange([.. file.Notes.Except(messages)]);
        Grid<float> field = file.Load(team);
        if (variable is null && Sum(field, team, value => value < 0 ? 1 : 0) == 0)
        {
            variable = DensityVariable.Density;
            messages.Add(CampaignMessage.Note(
                $"{Path.GetFileName(path)} has no negative cell, so it is read as a density and divided by its mean."));
        }

        if (variable is { } known and not DensityVariable.Delta)
        {
            double mean = Sum(field, team, value => known.ToDensity(value)) / field.Cells;
            if (mean is not (> 0 and < double.PositiveInfinity))
                throw new InputException(FormattableString.Invariant(
                    $"{path}: as a {Choices.Quoted(known)} it has a mean density of {mean}. Check distribution.variable."));
            team.ForRows(field.Shape, (x, y) =>
            {
                foreach (ref float value in field.Reals(x, y))
                    value = (float)((known.ToDensity(value) / mean) - 1);
            });
        }

        return field;
    }

    /// <summary>The field's own mean power in each shell, corners included, so that it also has the field's variance.</summary>
    public static Func<int, int, int, double> Spectrum(string path, Box box, DensityVariable? variable, List<CampaignMessage> messages)
    {
        using (var file = FieldFile.Open(path))
            messages.AddRange([.. file.NotesFor(box.Spacing * box.Shape.Longest).Except(messages)]);
        using var team = new Team(1);
        using Grid<float> field = Load(path, variable, team, []);
        if (field.Shape != box.Shape)
        {
            throw Refusal.Of(
                "grid.size", $"The grid has {box.Shape} cells, but the cloned field {path} has {field.Shape}. Make them the same.");
        }
        GridFft<float>.Forward(field, field, team);
        double[] power = RadialBins.Power(field, box, team);
        power[0] = 0;
        return new RadialBins(box.Shape).ByMode(power);
    }

    public static double ToDensity(this DensityVariable variable, double value) => variable switch
    {
        DensityVariable.Delta => 1 + value,
        DensityVariable.Density => value,
        DensityVariable.LogDensity => Math.Exp(value),
        _ => Math.Pow(10, value),
    };

    private static double Sum(Grid<float> field, Team team, Func<float, double> term) => team.SumRows(field.Shape, (x, y) =>
    {
        double sum = 0;
        foreach (float value in field.Reals(x, y))
            sum += term(value);
        return sum;
    });
}
