namespace CovFlow.Campaigns;

/// <summary>The stages that make a realisation, and what the model predicts for it.</summary>
/// <param name="FieldStages">They leave δ in the field, for the field's estimators.</param>
/// <param name="ObjectStages">They then leave the objects.</param>
internal sealed record Generator(Theory? Theory, IReadOnlyList<Stage> FieldStages, IReadOnlyList<Stage> ObjectStages);

/// <summary>A kind of mock universe. Making one reads its inputs; the heavy work waits for <see cref="Prepare"/>.</summary>
internal abstract class Universe(CampaignSettings settings)
{
    public CampaignSettings Settings => settings;

    public Box Box => new(settings.Grid.Size, settings.Grid.Box);

    public abstract InputSpectrum Input { get; }

    /// <summary>The mean number of objects in a realisation; 0 for a field alone.</summary>
    public abstract double MeanObjects { get; }

    /// <summary>1 for top-hat objects, 2 for trilinear ones, and 0 where none are sampled.</summary>
    public int InterpolationOrder =>
        settings.Catalogue?.Interpolation == Interpolation.TopHat ? 1 : settings is { Catalogue: null, LightCone: null } ? 0 : 2;

    /// <summary>The maps that the objects are counted into, if they are seen on the sky.</summary>
    public virtual SkyMaps? Sky => null;

    /// <summary>The field's distribution, where the universe leaves no choice.</summary>
    public virtual Distribution? OwnDistribution => null;

    public static Universe For(CampaignSettings settings, List<CampaignMessage> messages) =>
        settings.Lagrangian is { } lagrangian ? new LagrangianUniverse(settings, lagrangian, messages)
        : settings.LightCone is { } cone ? new ConeUniverse(settings, cone, messages)
        : new BoxUniverse(settings, messages);

    public virtual void Reserve(WorkspacePlan plan)
    {
        plan.ReserveGrid(Workspace.Field, Box.Size);
        plan.SharedBytes += ModeAmplitudes.BytesFor(Box.Size);
    }

    public abstract Generator Prepare(SetUp setUp);

    /// <summary>The stages that draw objects from the field, with their velocities if they have any.</summary>
    protected Stage[] SamplingStages(INodeRates rates, Velocities? velocities, params IStep[] after) =>
    [
        new("velocities", velocities is null ? [] : [velocities.Before]),
        new("Poisson sampling",
            [new PoissonSampling(rates, InterpolationOrder), .. velocities is null ? [] : (IStep[])[velocities.After], .. after]),
    ];

    /// <summary>The stages from nothing to a Gaussian field.</summary>
    public static Stage[] GaussianStages(FieldModel model, SetUp setUp) =>
        [new("draw modes", setUp.Draw(model)), new("inverse FFT", new InverseTransform())];
}
