namespace CovFlow.Campaigns;

/// <summary>All that follows from the settings without heavy work: inputs read, defaults resolved, statistics chosen.</summary>
internal sealed class Blueprint
{
    public Blueprint(CampaignSettings settings)
    {
        SettingsValidator.Validate(settings);
        SettingsRules.Check(settings);
        List<CampaignMessage> messages = [];
        Universe = Universe.For(settings, messages);
        var (kind, distribution) = Universe.OwnDistribution is { } own
            ? (DistributionKind.Gaussian, own)
            : InputDistribution.Read(settings, messages);
        if (settings.Modes != new ModeSettings())
            messages.Add(CampaignMessage.Warning(
                $"Fixed or paired modes lower the noise of the mean, but do not give the covariance of a real universe: do not use these matrices, or the errors of paired means."));
        Distribution = distribution;
        var context = StatisticContext.For(settings, Universe.MeanObjects > 0) with
        {
            Sky = Universe.Sky,
            HubbleRate = settings.Velocities is null ? null : settings.Cosmology.ToModel().ComovingHubbleRate(Universe.Input.Redshift),
        };
        Estimators = new Estimators(context, settings.Statistics ?? [context.UsualStatistic]);
        Estimators.RequireInputs(hasField: Universe.Sky is null);

        if (settings.Convergence.Statistics is { } ruled && (ruled.Count == 0 || ruled.Except(StatisticNames).Any()))
            throw Refusal.Of(
                "convergence.statistics", $"convergence.statistics must be among those measured: {string.Join(", ", StatisticNames)}.");

        SkyMaps? sky = Universe.Sky;
        Settings = settings with
        {
            Redshift = sky is null ? Universe.Input.Redshift : null,
            Distribution = settings.Distribution with { Kind = kind },
            Statistics = [.. StatisticNames.Intersect(StatisticRegistry.Names)],
            CataloguePower = settings.CataloguePower with { Mesh = context.Mesh.Box.Size },
            AngularPower = sky is null
                ? settings.AngularPower
                : settings.AngularPower with { Nside = sky.Maps.Grid.Nside, Lmax = sky.Bands.Lmax, ZEdges = sky.Maps.Edges },
        };
        Identity = new CampaignIdentity(Settings);
        Messages = messages;
    }

    public CampaignSettings Settings { get; }

    public Universe Universe { get; }

    public Box Box => Universe.Box;

    public Distribution Distribution { get; }

    public Estimators Estimators { get; }

    public IReadOnlyList<string> StatisticNames => [.. Estimators.All.Select(placed => placed.Statistic.Name)];

    public CampaignIdentity Identity { get; }

    public IReadOnlyList<CampaignMessage> Messages { get; }

    public WorkspacePlan Workspace()
    {
        var plan = WorkspacePlan.For([.. Estimators.FieldSteps, .. Estimators.ObjectSteps]);
        Universe.Reserve(plan);
        return plan;
    }
}
