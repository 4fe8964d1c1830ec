namespace CovFlow.Campaigns;

/// <summary>Turns the <c>[distribution]</c> section into a distribution.</summary>
internal static class InputDistribution
{
    /// <summary>
    /// A contrast whose mean is off by less than this is divided by 1 + mean, which keeps its bound of −1; another is shifted.
    /// </summary>
    private const double SmallMean = 0.01;

    public static (DistributionKind Kind, Distribution Distribution) Read(CampaignSettings campaign, List<CampaignMessage> messages)
    {
        DistributionSettings settings = campaign.Distribution;
        DistributionKind kind = settings.Kind
            ?? (settings.Custom is not null ? DistributionKind.Custom : campaign.Spectrum.ClonedField is not null
                ? DistributionKind.Field
                : DistributionKind.Lognormal);
        if (kind == DistributionKind.Custom == settings.Custom is null)
            throw Refusal.Of("distribution.kind",
                $"kind = \"custom\" goes with DistributionSettings.Custom, which only a program can set. In a file, use \"table\".");
        var family = new Families(kind, settings);
        if (campaign.Spectrum.ClonedField is not null)
            family.Use("variable", settings.Variable);
        bool clip = campaign.Catalogue?.Clip == true;
        Distribution distribution = kind switch
        {
            DistributionKind.Lognormal when settings.Shape is null => new LognormalDistribution(),
            DistributionKind.Gaussian when !clip => new GaussianDistribution(),
            DistributionKind.Edgeworth => DensityDistribution.Exponential(family.Shape()),
            DistributionKind.Table or DistributionKind.Field or DistributionKind.Custom => Own(
                ReadOwn(kind, campaign, family, messages),
                family.Use("reconcile", ReconciliationOf(campaign)) != Reconciliation.Stretch,
                clip),
            _ => Own(family.Shape(), keepsVariance: false, clip),
        };
        family.RefuseUnused();
        return (kind, distribution);
    }

    /// <summary>A clone's two variances differ only by what the solver adds on small scales, so that is where it is taken off.</summary>
    public static Reconciliation ReconciliationOf(CampaignSettings campaign) => campaign.Distribution.Reconcile
        ?? (campaign.Distribution.Custom is not null ? Reconciliation.Stretch : campaign.Spectrum.ClonedField is not null
            ? Reconciliation.Filter
            : Reconciliation.Rescale);

    private static Distribution Own(QuantileTable shape, bool keepsVariance, bool clip) =>
        !clip ? new ScaledDistribution(shape, keepsVariance)
        : keepsVariance ? new ScaledDistribution(shape.Select(delta => Math.Max(0, 1 + delta)).AsContrast(), keepsVariance)
        : DensityDistribution.Clipped(shape);

    /// <summary>The user's own distribution, as a contrast with zero mean.</summary>
    private static QuantileTable ReadOwn(DistributionKind kind, CampaignSettings campaign, Families family, List<CampaignMessage> messages)
    {
        DistributionSettings settings = campaign.Distribution;
        if (settings.Custom is { } custom)
            return Centred(custom.Table, "The custom distribution", messages);
        string path = family.Use("file", settings.File) ?? (kind == DistributionKind.Field ? campaign.Spectrum.ClonedField : null)
            ?? throw Refusal.Of("distribution.kind", $"kind = {TomlLiteral.Of(kind)} needs distribution.file.");
        family.Use("variable", settings.Variable);
        if (kind == DistributionKind.Field)
        {
            using var team = new Team(1);
            using Grid<float> field = ContrastField.Load(path, settings.Variable, team, messages);
            return CellHistogram.Of(field) is { IsValid: true } cells
                ? Centred(cells, Path.GetFileName(path), messages)
                : throw new InputException($"{path} has the same value in every cell.");
        }

        List<string> notes = [];
        var (table, variable) = DistributionFile.Read(path, family.Use("form", settings.Form), settings.Variable, notes);
        messages.AddRange(notes.Select(note => CampaignMessage.Warning($"{note}")));
        if (variable == DensityVariable.Delta)
            return Centred(table, Path.GetFileName(path), messages);
        return table.Select(value => variable.ToDensity(value)) is { Mean: > 0, IsValid: true } density
            ? density.AsContrast()
            : throw Refusal.Of("distribution.variable",
                $"{path}: as a {TomlLiteral.Of(variable)} it has no finite, positive mean density. Check distribution.variable.");
    }

    private static QuantileTable Centred(QuantileTable contrast, string name, List<CampaignMessage> messages)
    {
        if (Math.Abs(contrast.Mean) < SmallMean && contrast.Values[0] >= -1)
            return contrast.Select(delta => 1 + delta).AsContrast();
        if (Math.Abs(contrast.Mean) >= SmallMean)
            messages.Add(CampaignMessage.Warning(
                $"{name} has a mean of {contrast.Mean:G4}, which is subtracted to make it a contrast. For a density, set distribution.variable."));
        return contrast.Standardised(contrast.Moments.Variance);
    }
}
