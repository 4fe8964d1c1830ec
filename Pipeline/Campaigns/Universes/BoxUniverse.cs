namespace CovFlow.Campaigns;

/// <summary>A periodic box at one epoch, with or without Poisson objects.</summary>
internal sealed class BoxUniverse : Universe
{
    private readonly double density;

    public BoxUniverse(CampaignSettings settings, List<CampaignMessage> messages)
        : base(settings)
    {
        Input = InputSpectrum.Read(settings, messages);
        if (settings.Catalogue is { } catalogue)
        {
            density = catalogue.Density ?? throw Refusal.Of("catalogue", $"catalogue.density is missing, and has no default. Add it under [catalogue].");
            SettingsRules.CheckObjects("catalogue.density", $"catalogue.density = {density}", MeanObjects, density * Box.CellVolume);
        }
    }

    public override InputSpectrum Input { get; }

    public override double MeanObjects => density * Box.Volume;

    public override Generator Prepare(SetUp setUp)
    {
        FieldModel model = setUp.Solve(Input.Spectrum);
        return new(
            new Theory(model, setUp.TableRows(Input.Spectrum), InterpolationOrder, density),
            [.. GaussianStages(model, setUp), new("local transform", QuantileTransform.For(model.Map))],
            density > 0 ? [new("Poisson sampling", new PoissonSampling(new UniformRates(Box, density), InterpolationOrder))] : []);
    }
}
