namespace CovFlow.Campaigns;

/// <summary>
/// A lattice of particles that a linear field displaces (Tosone et al. 2020, §4). The campaign's field is that linear one.
/// </summary>
internal sealed class LagrangianUniverse : Universe
{
    private const double UsualSmoothing = 4;

    private readonly LagrangianSettings lagrangian;
    private readonly (Distribution Distribution, GridSpectrum Spectrum)? divergence;

    public LagrangianUniverse(CampaignSettings settings, LagrangianSettings lagrangian, List<CampaignMessage> messages)
        : base(settings)
    {
        this.lagrangian = lagrangian;
        CheckSettings();
        Input = InputSpectrum.Read(settings, messages);
        if (lagrangian.Initial is { } path)
        {
            using var file = FieldFile.Open(path);
            if (file.Size != Box.Size)
                throw Refusal.Of("grid.size", $"grid.size = {Box.Size}, but {path} has {file.Size}³ cells. Make them the same.");
            if (settings.Realisations > 1)
                messages.Add(CampaignMessage.Warning(
                    $"Every realisation starts from {Path.GetFileName(path)}, so all are the same and there is no covariance."));
        }

        if (lagrangian.Displacements is { } displacements)
            divergence = ReadDivergence(displacements);
    }

    public override InputSpectrum Input { get; }

    public override double MeanObjects => Box.Cells;

    public override Distribution OwnDistribution { get; } = new GaussianDistribution();

    public override void Reserve(WorkspacePlan plan)
    {
        base.Reserve(plan);
        new Displace(Box, new PerturbativeScheme(secondOrder: false), Settings.Velocities is null ? null : 1).Reserve(plan);
        plan.SharedBytes += (lagrangian.Initial is null ? 0 : Grid<float>.BytesFor(Box.Size))
            + (divergence is null ? 0 : ModeAmplitudes.BytesFor(Box.Size));
        plan.SetUpBytes += divergence is null ? 0 : 3 * Grid<float>.BytesFor(Box.Size);
    }

    public override Generator Prepare(SetUp setUp)
    {
        var growth = new Growth(Settings.Cosmology.ToModel());
        Grid<float>? initial = lagrangian.Initial is null
            ? null
            : setUp.Keep(ReadInitial(lagrangian.Initial, growth.Factor(Input.Redshift), setUp.Team));
        DivergenceScheme scheme = lagrangian.Scheme switch
        {
            LagrangianScheme.Zeldovich => new PerturbativeScheme(secondOrder: false),
            LagrangianScheme.SecondOrder => new PerturbativeScheme(secondOrder: true),
            LagrangianScheme.Spherical => new CollapseScheme(multiscale: false),
            LagrangianScheme.Muscle => new CollapseScheme(multiscale: true),
            LagrangianScheme.Alpt => new AugmentedScheme(lagrangian.Smoothing ?? UsualSmoothing),
            _ => ItamSetUp.Prepare(setUp, divergence!.Value.Distribution, divergence.Value.Spectrum, Input.Spectrum, initial),
        };
        FieldModel linear = setUp.Solve(Input.Spectrum, quietly: true);
        double? speed = Settings.Velocities is null
            ? null
            : Settings.Cosmology.ToModel().ComovingHubbleRate(Input.Redshift) * growth.Rate(Input.Redshift);
        return new(
            new Theory(linear, setUp.TableRows(Input.Spectrum), 0, 1 / Box.CellVolume),
            initial is null
                ? GaussianStages(linear, setUp)
                : [new("initial field", new ActionStep(realisation => initial.CopyTo(realisation.Field, realisation.Team)))],
            [new("displace", new Displace(Box, scheme, speed))]);
    }

    private static Grid<float> ReadInitial(string path, double growth, Team team)
    {
        using var file = FieldFile.Open(path);
        Grid<float> field = file.Load(team);
        team.ForRows(
            field.Size, (x, y) => System.Numerics.Tensors.TensorPrimitives.Multiply(field.Reals(x, y), (float)growth, field.Reals(x, y)));
        return field;
    }

    private (Distribution, GridSpectrum) ReadDivergence(string path)
    {
        using var team = new Team(1);
        using Grid<float> psi = DisplacementFile.ReadDivergence(path, Box, team);
        double[] power = [.. RadialBins.Power(psi, Box, team).Select(value => value * Box.Cells * Box.Cells)];
        GridFft<float>.Inverse(psi, team);
        QuantileTable cells = CellHistogram.Of(psi);
        return cells.IsValid
            ? (new ScaledDistribution(cells, keepsVariance: true),
                new SampledSpectrum(Box, (x, y, z) => power[RadialBins.IndexOf(x, y, z)]))
            : throw Refusal.Of("lagrangian.displacements", $"{path} has no divergence.");
    }

    private void CheckSettings()
    {
        bool isItam = lagrangian.Scheme == LagrangianScheme.Itam;
        (bool Holds, string Key, string Fault)[] faults =
        [
            (Settings.Catalogue is not null, "catalogue",
                "[catalogue] does not go with [lagrangian], whose objects are its particles. Remove one."),
            (Settings.LightCone is not null, "light_cone",
                "[light_cone] does not go with [lagrangian], which makes whole boxes. Remove one."),
            (Settings.Distribution with { Kind = null } != new DistributionSettings()
                || Settings.Distribution.Kind is not (null or DistributionKind.Gaussian), "distribution",
                "The linear field of [lagrangian] is Gaussian. Remove [distribution]."),
            (Settings.Spectrum.Bias != 1, "spectrum.bias",
                "The particles of [lagrangian] are matter, and have no bias. Remove spectrum.bias."),
            (isItam != lagrangian.Displacements is not null, "lagrangian.displacements",
                "lagrangian.displacements goes with scheme = \"itam\", which needs it."),
            (lagrangian is { Smoothing: not null, Scheme: not LagrangianScheme.Alpt }, "lagrangian.smoothing",
                "lagrangian.smoothing goes with scheme = \"alpt\"."),
            (Settings.Velocities is { } velocities && velocities != new VelocitySettings(), "velocities",
                "Particles get their scheme's own velocities. Leave [velocities] empty."),
            (lagrangian.Initial is not null && Settings.Modes != new ModeSettings(), "modes",
                "[modes] applies to drawn fields, not to lagrangian.initial. Remove one."),
        ];
        if (faults.FirstOrDefault(fault => fault.Holds) is { Holds: true } found)
            throw Refusal.Of(found.Key, $"{found.Fault}");
    }
}
