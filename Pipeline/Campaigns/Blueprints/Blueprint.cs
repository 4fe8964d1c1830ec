using System.Diagnostics;

namespace CovFlow.Campaigns;

/// <summary>All that follows from the settings without heavy work: inputs read, defaults resolved, statistics chosen.</summary>
internal sealed class Blueprint
{
    public Blueprint(CampaignSettings settings)
    {
        long start = Stopwatch.GetTimestamp();
        SettingsValidator.Validate(settings);
        CombinationRules.Check(settings);
        List<CampaignMessage> messages = [];
        ConeInput? cones = settings.LightCone is { } cone ? new ConeInput(settings, cone, messages) : null;
        settings = cones?.Resolved ?? settings;
        Mock = new MockRegistry(settings, cones, messages).Create();
        if (settings.Modes != new ModeSettings())
        {
            const string Fault = "Fixed or paired modes lower the noise of the mean, but do not give the covariance of a real universe";
            messages.Add(CampaignMessage.Warning($"{Fault}: do not use these matrices."));
        }

        var context = StatisticContext.For(settings, [.. Mock.Tracers.Select(model => model.Tracer)]) with
        {
            Sky = Mock.Geometry.Sky,
            Skies = Mock.Skies,
            Cones = [.. Mock.Tracers.Select(Mock.GeometryOf).OfType<LightCone>()],
            HubbleRate = settings.HasVelocities ? settings.Cosmology.ToModel().ComovingHubbleRate(Mock.Matter.Input.Redshift) : null,
        };
        Estimators = new Estimators(context, settings.Statistics ?? [context.UsualStatistic]);
        Estimators.RequireInputs(hasField: context.Sky is null);
        if (settings.Convergence.Statistics is { } ruled && (ruled.Count == 0 || ruled.Except(StatisticNames).Any()))
        {
            string measured = string.Join(", ", StatisticNames);
            throw Refusal.Of("convergence.statistics", $"convergence.statistics must be among those measured: {measured}.");
        }

        Settings = Resolved(settings);
        var unused = new UnusedSettings(settings, Mock, Estimators);
        IEnumerable<Feature> readings = messages.Select(message => message.Correction).OfType<Feature>();
        Identity = new CampaignIdentity(Settings, Features().Concat(readings).Distinct(), unused.Keys);
        Messages = [.. messages, .. Estimators.Notes, .. unused.Warnings()];
        ReadingTime = Stopwatch.GetElapsedTime(start);
    }

    /// <summary>What it took to make, which is long for a large mask or many randoms.</summary>
    public TimeSpan ReadingTime { get; }

    public CampaignSettings Settings { get; }

    public Mock Mock { get; }

    public Box Box => Mock.Box;

    public Estimators Estimators { get; }

    public IReadOnlyList<string> StatisticNames => [.. Estimators.All.Select(statistic => statistic.Name)];

    public CampaignIdentity Identity { get; }

    public IReadOnlyList<CampaignMessage> Messages { get; }

    /// <summary>The stages from first to last, without those that have nothing to do.</summary>
    public static IReadOnlyList<Stage> StagesOf(Recipe recipe, Estimators estimators, KeptOutputs kept)
    {
        IReadOnlyList<IStep> fieldSteps = estimators.FieldSteps;
        recipe.IsFieldRead = index => fieldSteps.Count > 0 || kept.Fields.Any(files => files.Keeps(index));
        Stage[] stages =
        [
            .. recipe.FieldStages,
            new("keep fields", kept.Fields),
            new("field estimators", fieldSteps),
            .. recipe.ObjectStages,
            new("keep catalogues", kept.Catalogues),
            new("object estimators", estimators.ObjectStepsFor(keepsMaps: index => kept.Maps.Any(files => files.Keeps(index)))),
            new("keep maps", kept.Maps),
        ];
        return [.. stages.Where(stage => stage.Steps.Count > 0)];
    }

    /// <summary>The memory of the steps that a run with a folder has. A run without one has some of those.</summary>
    public WorkspacePlan Workspace()
    {
        Recipe recipe = Mock.CreateRecipe();
        var plan = WorkspacePlan.For(StagesOf(recipe, Estimators, KeptOutputs.For(this, folder: "")).SelectMany(stage => stage.Steps));
        plan.SharedBytes += recipe.SharedBytes;
        plan.SetUpBytes += recipe.SetUpBytes;
        plan.SolverBytes = recipe.SolverBytes;
        return plan;
    }

    private IEnumerable<Feature> Features() =>
    [
        Mock.Matter.Feature,
        .. Mock.Tracers.Select(tracer => tracer.Feature),
        .. Mock.Geometry.Features,
        .. Mock.Tracers.SelectMany(tracer => Mock.GeometryOf(tracer).Features),
        .. Estimators.Features,
    ];

    /// <summary>With the defaults that depend on other settings filled in.</summary>
    private CampaignSettings Resolved(CampaignSettings settings)
    {
        CampaignSettings resolved = settings with
        {
            Distribution = settings.Distribution with { Kind = DistributionInput.KindOf(settings) },
            Statistics = [.. StatisticNames.Intersect(StatisticRegistry.Names)],
            CataloguePower = settings.CataloguePower with { Mesh = Estimators.Context.Mesh.Box.Shape.Longest },
        };
        if (Mock.Geometry.Sky is not { } sky)
            return resolved with { Redshift = Mock.Matter.Input.Redshift };
        return resolved with
        {
            AngularPower = settings.AngularPower with { Nside = sky.Maps.Grid.Nside, Lmax = sky.Bands.Lmax, ZEdges = sky.Maps.Edges },
        };
    }
}
