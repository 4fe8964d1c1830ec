namespace CovFlow.Campaigns;

/// <summary>All that follows from the settings without heavy work: inputs read, defaults resolved, statistics chosen.</summary>
internal sealed class Blueprint
{
    public Blueprint(CampaignSettings settings)
    {
        SettingsValidator.Validate(settings);
        SettingsRules.Check(settings);
        List<CampaignMessage> messages = [];
        Box = new Box(settings.Grid.Size, settings.Grid.Box);
        CosmologySettings c = settings.Cosmology;
        Cosmology = new Cosmology(c.OmegaM, c.OmegaB, c.H, c.NS, c.Sigma8, c.W0, c.Wa);
        Input = InputSpectrum.Read(settings, Box, Cosmology, messages);
        var (kind, distribution) = InputDistribution.Read(settings, messages);
        Distribution = distribution;

        bool hasObjects = settings.Catalogue is not null;
        Estimators = new Estimators(StatisticContext.For(settings, hasObjects), settings.Statistics ?? [hasObjects ? CataloguePower.Key : FieldPower.Key]);
        if (!hasObjects && Estimators.All.FirstOrDefault(placed => placed.ReadsObjects) is { } orphan)
            throw Refusal.Of("statistics", $"{orphan.Statistic.Name} needs objects. Add a [catalogue] section with their density.");

        Settings = settings with
        {
            Redshift = Input.Redshift,
            Distribution = settings.Distribution with { Kind = kind },
            Statistics = [.. Estimators.All.Select(placed => placed.Statistic.Name)],
            CataloguePower = settings.CataloguePower with { Mesh = Estimators.Context.Mesh.Box.Size },
        };
        Identity = new CampaignIdentity(Settings);
        Messages = messages;
    }

    public CampaignSettings Settings { get; }

    public Box Box { get; }

    public Cosmology Cosmology { get; }

    public InputSpectrum Input { get; }

    public Distribution Distribution { get; }

    public Estimators Estimators { get; }

    public CampaignIdentity Identity { get; }

    public IReadOnlyList<CampaignMessage> Messages { get; }

    /// <summary>1 for top-hat objects, 2 for trilinear ones, and 0 for none.</summary>
    public int InterpolationOrder => Settings.Catalogue?.Interpolation switch { null => 0, Interpolation.TopHat => 1, _ => 2 };

    public double MeanObjects => (Settings.Catalogue?.Density ?? 0) * Box.Volume;

    public WorkspacePlan Workspace()
    {
        var plan = WorkspacePlan.For([.. Estimators.FieldSteps, .. Estimators.ObjectSteps]);
        plan.ReserveGrid(Stages.Workspace.Field, Box.Size);
        return plan;
    }
}
