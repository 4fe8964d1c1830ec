namespace CovFlow.Campaigns;

/// <summary>A periodic box at one epoch, with or without Poisson objects.</summary>
internal sealed class BoxUniverse : Universe
{
    private readonly double density;
    private readonly FlowSetUp? flow;

    public BoxUniverse(CampaignSettings settings, List<CampaignMessage> messages)
        : base(settings)
    {
        Input = InputSpectrum.Read(settings, messages);
        if (settings.Catalogue is { } catalogue)
        {
            density = catalogue.Density
                ?? throw Refusal.Of("catalogue", $"catalogue.density is missing, and has no default. Add it under [catalogue].");
            SettingsRules.CheckObjects("catalogue.density", $"catalogue.density = {density}", MeanObjects, density * Box.CellVolume);
            flow = settings.Velocities is { } velocities ? new FlowSetUp(this, velocities, settings.Spectrum.Bias, messages) : null;
        }
    }

    public override InputSpectrum Input { get; }

    public override double MeanObjects => density * Box.Volume;

    public override void Reserve(WorkspacePlan plan)
    {
        base.Reserve(plan);
        flow?.Reserve(plan);
    }

    public override Generator Prepare(SetUp setUp)
    {
        FieldModel model = setUp.Solve(Input.Spectrum);
        var theory = new Theory(model, setUp.TableRows(Input.Spectrum), InterpolationOrder, density);
        Velocities? velocities = null;
        if (flow is not null)
        {
            (velocities, Octant divergence, double randomVariance) = flow.Prepare(setUp, model);
            theory = theory with { Flow = flow.Theory(setUp, model, divergence, randomVariance) };
        }

        return new(
            theory,
            [.. GaussianStages(model, setUp), new("local transform", QuantileTransform.For(model.Map))],
            density > 0 ? SamplingStages(new UniformRates(Box, density), velocities) : []);
    }
}
