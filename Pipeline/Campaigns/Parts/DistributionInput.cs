namespace CovFlow.Campaigns;

/// <summary>Turns the <c>[distribution]</c> section into a distribution.</summary>
internal static class DistributionInput
{
    public static DistributionKind KindOf(CampaignSettings campaign) => campaign switch
    {
        { Lagrangian: not null } => DistributionKind.Gaussian,
        { Distribution.Kind: { } kind } => kind,
        { Distribution.Custom: not null } => DistributionKind.Custom,
        { Spectrum.ClonedField: not null } => DistributionKind.Field,
        _ => DistributionKind.Lognormal,
    };

    /// <summary>A clone's two variances differ only by what the solver adds on small scales, so that is where it is taken off.</summary>
    public static Reconciliation ReconciliationOf(CampaignSettings campaign) => campaign switch
    {
        { Distribution.Reconcile: { } chosen } => chosen,
        { Distribution.Custom: not null } => Reconciliation.Stretch,
        { Spectrum.ClonedField: not null } => Reconciliation.Filter,
        _ => Reconciliation.Rescale,
    };

    public static Distribution Read(CampaignSettings campaign, List<CampaignMessage> messages)
    {
        DistributionSettings settings = campaign.Distribution;
        DistributionKind kind = KindOf(campaign);
        var family = new Families(kind, settings);
        if (campaign.Spectrum.ClonedField is not null)
            family.Use("variable", settings.Variable);
        bool clip = campaign.Catalogue?.Clip == true;
        Distribution distribution = kind switch
        {
            DistributionKind.Lognormal when settings.Shape is null => new LognormalDistribution(),
            DistributionKind.Gaussian when !clip => new GaussianDistribution(),

            // A member of the family, which stands in until the set-up has chosen the tail.
            DistributionKind.Gravity => new GammaDensity(power: 1),
            DistributionKind.Edgeworth => DensityDistribution.Exponential(family.Shape()),
            DistributionKind.Table or DistributionKind.Field or DistributionKind.Custom => Distribution.OfShape(
                ReadOwn(kind, campaign, family, messages),
                keepsVariance: family.Use("reconcile", ReconciliationOf(campaign)) != Reconciliation.Stretch,
                clip),
            _ => Distribution.OfShape(family.Shape(), keepsVariance: false, clip),
        };
        family.RefuseUnused();
        return distribution;
    }

    /// <summary>The user's own distribution, as a contrast with zero mean.</summary>
    private static QuantileTable ReadOwn(DistributionKind kind, CampaignSettings campaign, Families family, List<CampaignMessage> messages)
    {
        DistributionSettings settings = campaign.Distribution;
        if (settings.Custom is { } custom)
            return ContrastTable.Centred(custom.Table, "The custom distribution", messages);
        string? clone = kind == DistributionKind.Field ? campaign.Spectrum.ClonedField : null;
        string path = family.Use("file", settings.File) ?? clone
            ?? throw Refusal.Of("distribution.kind", $"kind = {TomlLiteral.Of(kind)} needs distribution.file.");
        family.Use("variable", settings.Variable);
        return kind == DistributionKind.Field
            ? ContrastTable.OfField(path, settings.Variable, messages)
            : ContrastTable.OfTable(
                path, family.Use("form", settings.Form), settings.Variable, family.Use("column", settings.Column), messages);
    }
}
