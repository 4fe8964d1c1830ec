namespace CovFlow.Campaigns;

/// <summary>Chooses the parts of a mock from the settings, and reads their inputs. A new part is a class and a case here.</summary>
/// <param name="cones">Null for a campaign of whole boxes.</param>
/// <param name="index">The tracer whose density and survey it makes, where each has its own.</param>
internal sealed class MockRegistry(CampaignSettings campaign, ConeInput? cones, List<CampaignMessage> messages, int index = 0)
{
    private const int UsualSlices = 250;
    private const double UsualAlptSmoothing = 4;

    private readonly CampaignSettings settings = TracerInput.AsCatalogue(campaign, index);
    private readonly Box box = campaign.Grid.ToModel();
    private readonly Cosmology cosmology = campaign.Cosmology.ToModel();

    private ModeDraw Draw => new(box, settings.Modes.FixedAmplitude, settings.Modes.Paired);

    private bool HasSampledObjects => settings.Lagrangian is null && (settings.Catalogue is not null || settings.LightCone is not null);

    private Tracer OwnTracer => settings is { Lagrangian: not null, Tracers: null }
        ? Particles.TracerIn(box, cones?.Surveys[0])
        : TracerInput.TracerOf(settings, index);

    private GridLease OwnDensity => index == 0 ? GridLease.Field(box) : new($"density of {OwnTracer.Name}", box);

    private bool HasGravitysTail => DistributionInput.KindOf(settings) == DistributionKind.Gravity;

    private bool ObjectsAreSeenWhole =>
        settings.Output.Catalogues > 0 || settings.CustomStatistics.Any(custom => custom.AddObjects is not null);

    private string TailName => index == 0 ? "gravity_tail" : $"gravity_tail_{SettingTable.NameOf(index)}";

    private int InterpolationOrder => settings.Catalogue?.Interpolation == Interpolation.TopHat ? 1 : 2;

    public Mock Create()
    {
        Geometry geometry = CreateGeometry();
        MatterModel matter = CreateMatter(geometry);
        return new Mock(matter, CreateTracers(matter, geometry), geometry) { TailCheck = CreateTailCheck(matter.Input) };
    }

    private Geometry CreateGeometry() => settings switch
    {
        _ when cones is not null => cones.Create(index, OwnTracer),
        { Tracers: { } tracers } =>
            new PeriodicBox(box, [.. tracers.Select(tracer => tracer.Density ?? 0)], number => TracerRules.KeyOf(number, "density")),
        _ => new PeriodicBox(box, settings.Catalogue?.Density is { } density ? [density] : []),
    };

    private MatterModel CreateMatter(Geometry geometry) => (settings, geometry) switch
    {
        ({ Lagrangian: { } lagrangian }, _) => CreateLagrangian(lagrangian, geometry as LightCone),
        ({ LightCone: { } evolution }, LightCone cone) => CreateEvolving(evolution, cone),
        _ => CreateTransformed(SpectrumInput.Read(settings, messages)),
    };

    private TracerModel[] CreateTracers(MatterModel matter, Geometry geometry) => settings switch
    {
        { Tracers: { } tracers } when matter is LagrangianModel moved =>
            [.. tracers.Select(new GalaxyInput(settings, moved, geometry, cones, messages).Create)],
        _ when matter is LagrangianModel moved => [new Particles(OwnTracer, geometry, moved.RoughShift(dispersion: 0))],
        _ when HasSampledObjects => CreateSampled(geometry, CreateVelocities(matter, geometry)),
        _ => [],
    };

    /// <summary>The first samples the campaign's field. Each further one has its own, and all share the velocities.</summary>
    private TracerModel[] CreateSampled(Geometry geometry, LinearVelocities? velocities)
    {
        List<TracerModel> tracers = [CreatePoisson(geometry, velocities, ownField: null)];
        for (int further = 1; further < campaign.Tracers?.Count; further++)
        {
            tracers.Add(TracerInput.OnBehalfOf(
                campaign, further, messages, said => new MockRegistry(campaign, cones, said, further).CreateFurther(velocities)));
        }

        return [.. tracers];
    }

    private PoissonTracer CreateFurther(LinearVelocities? velocities)
    {
        Geometry geometry = CreateGeometry();
        return CreatePoisson(geometry, velocities, CreateMatter(geometry));
    }

    private PoissonTracer CreatePoisson(Geometry geometry, LinearVelocities? velocities, MatterModel? ownField) =>
        new(OwnTracer, geometry, InterpolationOrder, velocities, campaign.Tracers?[index].Dispersion ?? 0) { OwnField = ownField };

    private TransformedField CreateTransformed(InputSpectrum input) => new(input, CreateSolver(input), Draw) { Field = OwnDensity };

    private EvolvingField CreateEvolving(LightConeSettings evolution, LightCone cone)
    {
        Func<double, double> bias = SurveyInput.ReadBias(evolution, messages);
        InputSpectrum[] inputs = SpectrumInput.ReadAlongCone(settings, evolution, messages);
        var spectra = new ConeSpectra(inputs, cosmology, bias) { Snapshot = settings.Redshift };

        // Scaling δ leaves its kurtosis alone, so one epoch must stand for the cone. Scaling the Gaussian field evolves it.
        bool keepsItsShape = evolution.Method != ConeMethod.CellGaussian;
        FieldSolver solver = CreateSolver(keepsItsShape ? spectra.InputAt(cone.MeanRedshift) : EvolvingField.Strongest(cone, spectra));
        CombinationRules.CheckDistribution(evolution, solver.Distribution);
        return evolution.Method switch
        {
            ConeMethod.Cell => new ScaledContrast(cone, spectra, solver, Draw) { Field = OwnDensity },
            ConeMethod.CellGaussian => new ScaledGaussian(cone, spectra, solver, Draw) { Field = OwnDensity },
            _ => new BlendedSlices(cone, spectra, solver, Draw, evolution.Shells ?? UsualSlices) { Field = OwnDensity },
        };
    }

    private MatterModel CreateLagrangian(LagrangianSettings lagrangian, LightCone? cone)
    {
        CombinationRules.CheckForceMesh(lagrangian, box.Shape);
        bool evolves = cone is not null && LagrangianInput.Evolves(settings);
        InputSpectrum input = SpectrumInput.Read(settings with { Redshift = LagrangianInput.EpochOf(settings, cones, messages) }, messages);
        var linear = new LinearField(input, cosmology, CreateSolver(input), Draw, LagrangianInput.InitialField(settings, messages));
        var moves = new MotionRequest(settings.HasVelocities ? linear.Speed : null)
        {
            IsInterpolated = settings.Tracers is not null,
            AlongZOnly = settings is { Tracers: not null, LightCone: null } && !ObjectsAreSeenWhole,
            Growth = evolves ? linear.GrowthAlong(cone!) : null,
        };
        return lagrangian.Scheme switch
        {
            LagrangianScheme.Zeldovich or LagrangianScheme.SecondOrder when moves.IsInterpolated =>
                new PerturbedLattice(linear, moves, secondOrder: lagrangian.Scheme == LagrangianScheme.SecondOrder),
            LagrangianScheme.Zeldovich => new DisplacedLattice(linear, moves, new PerturbativeScheme(secondOrder: false)),
            LagrangianScheme.SecondOrder => new DisplacedLattice(linear, moves, new PerturbativeScheme(secondOrder: true)),
            LagrangianScheme.Spherical => new DisplacedLattice(linear, moves, new CollapseScheme(multiscale: false)),
            LagrangianScheme.Muscle => new DisplacedLattice(linear, moves, new CollapseScheme(multiscale: true)),
            LagrangianScheme.Alpt => new DisplacedLattice(linear, moves, new AugmentedScheme(lagrangian.Smoothing ?? UsualAlptSmoothing)),
            LagrangianScheme.ParticleMesh => new GravitatingLattice(linear, moves, lagrangian.Steps, lagrangian.ForceMesh),
            _ => new DisplacedLattice(linear, moves, LagrangianInput.Divergence(lagrangian.Displacements!, linear).SolveLater),
        };
    }

    /// <param name="epoch">The spectrum at the redshift for which a tail would be chosen.</param>
    private FieldSolver CreateSolver(InputSpectrum epoch) => new(box, DistributionInput.Read(settings, messages))
    {
        Method = settings.Solver.Method,
        AllowMismatch = settings.Solver.AllowMismatch,
        AliasOrder = settings.Spectrum.Target == SpectrumTarget.Aliased ? settings.Spectrum.AliasOrder : null,
        Filter = DistributionInput.ReconciliationOf(settings) == Reconciliation.Filter,
        InterpolationOrder = HasSampledObjects ? InterpolationOrder : 0,
        Adjustment = (settings.Spectrum.Smoothing, settings.Spectrum.Bias),
        Tail = HasGravitysTail ? new GravityTail(cosmology, epoch.LinearIn(cosmology), epoch.Redshift) { Name = TailName } : null,
    };

    private TailCheck? CreateTailCheck(InputSpectrum input)
    {
        bool givesACovariance = settings.Modes == new ModeSettings() && settings.Lagrangian?.Initial is null;
        bool hasGalaxies = settings is { Lagrangian: not null, Tracers: not null };
        bool isRealistic = HasGravitysTail || hasGalaxies || settings.Lagrangian?.Scheme == LagrangianScheme.ParticleMesh;
        if (!givesACovariance || isRealistic)
            return null;
        return settings.Lagrangian is null
            ? new(input.LinearIn(cosmology), IsTransformed: true, "set distribution.kind = \"gravity\"")
            : new(input.LinearIn(cosmology), IsTransformed: false, "set lagrangian.scheme = \"pm\"");
    }

    private LinearVelocities? CreateVelocities(MatterModel matter, Geometry geometry)
    {
        if (!settings.HasVelocities)
            return null;
        VelocitySettings wanted = settings.Velocities ?? new();
        double bias = settings.Spectrum.Bias * (matter is EvolvingField evolving ? evolving.InputBias : 1);
        (PowerSpectrum, double?)? table = wanted.File is { } path ? SpectrumInput.ReadDivergence(path, settings, messages) : null;
        return new LinearVelocities(matter.Input, bias, cosmology, Draw, table)
        {
            Random = wanted is { Alpha: { } alpha, Rms: { } rms } ? new RandomVelocity(alpha, rms) : null,
            MakeUpForWindow = settings.Spectrum.Target == SpectrumTarget.Table,
            IsSnapshot = settings is { LightCone: not null, Redshift: not null },
            AlongZOnly = geometry is PeriodicBox && !ObjectsAreSeenWhole,
        };
    }
}
