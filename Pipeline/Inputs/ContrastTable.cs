namespace CovFlow.Inputs;

/// <summary>A user's own distribution, as that of a density contrast with zero mean.</summary>
internal static class ContrastTable
{
    /// <summary>A contrast whose mean is off by less than this is divided by 1 + mean, which keeps its bound of −1.</summary>
    private const double SmallMean = 0.01;

    public static QuantileTable OfField(string path, DensityVariable? variable, List<CampaignMessage> messages)
    {
        using var team = new Team(1);
        using Grid<float> field = ContrastField.Load(path, variable, team, messages);
        QuantileTable cells = CellHistogram.Of(field);
        if (!cells.IsValid)
            throw new InputException($"{path} has the same value in every cell.");
        return Centred(cells, Path.GetFileName(path), messages);
    }

    public static QuantileTable OfTable(
        string path, TableForm? form, DensityVariable? stated, string? column, List<CampaignMessage> messages)
    {
        List<string> notes = [];
        var (table, variable, isCorrected) = DistributionFile.Read(path, form, stated, notes, column);
        messages.AddRange(notes.Select(note => CampaignMessage.Warning($"{note}")));
        string name = Path.GetFileName(path);
        if (isCorrected)
        {
            var note = CampaignMessage.Note($"{name} is read as its header describes it.");
            messages.Add(note with { Correction = Corrections.Distribution });
        }

        if (variable == DensityVariable.Delta)
            return Centred(table, name, messages);
        QuantileTable density = table.Select(value => variable.ToDensity(value));
        if (density is { Mean: > 0, IsValid: true })
            return density.AsContrast();
        throw Refusal.Of(
            "distribution.variable",
            $"{path}: as a {Choices.Quoted(variable)} it has no finite, positive mean density. Check distribution.variable.");
    }

    public static QuantileTable Centred(QuantileTable contrast, string name, List<CampaignMessage> messages)
    {
        bool isNearlyCentred = Math.Abs(contrast.Mean) < SmallMean;
        if (isNearlyCentred && contrast.Values[0] >= -1)
            return contrast.Select(delta => 1 + delta).AsContrast();
        if (!isNearlyCentred)
        {
            const string Remedy = "For a density, set distribution.variable.";
            messages.Add(CampaignMessage.Warning(
                $"{name} has a mean of {contrast.Mean:G4}, which is subtracted to make it a contrast. {Remedy}"));
        }

        return contrast.Standardised(contrast.Moments.Variance);
    }
}
