namespace CovFlow.Campaigns;

/// <summary>Chooses the parts of a mock from the settings, and reads their inputs. A new part is a class and a case here.</summary>
internal sealed class MockRegistry(CampaignSettings settings, List<CampaignMessage> messages)
{
    private const int UsualSlices = 250;
    private const double UsualAlptSmoothing = 4;

    private readonly Box box = settings.Grid.ToModel();
    private readonly Cosmology cosmology = settings.Cosmology.ToModel();
    private ConeSpectra? coneSpectra;

    private ModeDraw Draw => new(box, settings.Modes.FixedAmplitude, settings.Modes.Paired);

    private bool HasSampledObjects => settings.Catalogue is not null || settings.LightCone is not null;

    private int InterpolationOrder => settings.Catalogue?.Interpolation == Interpolation.TopHat ? 1 : 2;

    public Mock Create()
    {
        Geometry geometry = CreateGeometry();
        MatterModel matter = CreateMatter(geometry);
        return new Mock(matter, CreateTracers(matter, geometry), geometry);
    }

    private Geometry CreateGeometry() => settings switch
    {
        { LightCone: { } cone } => CreateCone(cone),
        _ => new PeriodicBox(box, settings.Catalogue?.Density is { } density ? [density] : []),
    };

    private MatterModel CreateMatter(Geometry geometry) => (settings, geometry) switch
    {
        ({ Lagrangian: { } lagrangian }, _) => CreateLagrangian(lagrangian),
        ({ LightCone: { } evolution }, LightCone cone) => CreateEvolving(evolution, cone),
        _ => new TransformedField(SpectrumInput.Read(settings, messages), CreateSolver(), Draw),
    };

    private TracerModel[] CreateTracers(MatterModel matter, Geometry geometry) => settings switch
    {
        { Lagrangian: not null } => [new Particles(box)],
        _ when HasSampledObjects => [new PoissonTracer(Tracer.Only, geometry, InterpolationOrder, CreateVelocities(matter, geometry))],
        _ => [],
    };

    private LightCone CreateCone(LightConeSettings cone)
    {
        Survey survey = SurveyInput.Read(settings, cone, messages);
        IReadOnlyList<double> edges = settings.AngularPower.ZEdges ?? [cone.ZMin, cone.ZMax];
        var sky = SkyMaps.For(settings.AngularPower.ToModel(), edges, (int)LightCone.NyquistEll(box, survey), survey.Mask);
        return new LightCone(box, survey, sky, cone.Nz is null ? "catalogue.density" : "light_cone.nz");
    }

    private EvolvingField CreateEvolving(LightConeSettings evolution, LightCone cone)
    {
        Func<double, double> bias = SurveyInput.ReadBias(evolution, messages);
        var spectra = new ConeSpectra(SpectrumInput.ReadAlongCone(settings, evolution, messages), cosmology, bias);
        coneSpectra = spectra;
        FieldSolver solver = CreateSolver();
        CombinationRules.CheckDistribution(evolution, solver.Distribution);
        return evolution.Method switch
        {
            ConeMethod.Cell => new ScaledContrast(cone, spectra, solver, Draw),
            ConeMethod.CellGaussian => new ScaledGaussian(cone, spectra, solver, Draw),
            _ => new BlendedSlices(cone, spectra, solver, Draw, evolution.Shells ?? UsualSlices),
        };
    }

    private MatterModel CreateLagrangian(LagrangianSettings lagrangian)
    {
        InputSpectrum input = SpectrumInput.Read(settings, messages);
        var linear = new LinearField(input, cosmology, CreateSolver(), Draw, LagrangianInput.InitialField(settings, messages));
        bool moves = settings.Velocities is not null;
        return lagrangian.Scheme switch
        {
            LagrangianScheme.Zeldovich => new DisplacedLattice(linear, moves, new PerturbativeScheme(secondOrder: false)),
            LagrangianScheme.SecondOrder => new DisplacedLattice(linear, moves, new PerturbativeScheme(secondOrder: true)),
            LagrangianScheme.Spherical => new DisplacedLattice(linear, moves, new CollapseScheme(multiscale: false)),
            LagrangianScheme.Muscle => new DisplacedLattice(linear, moves, new CollapseScheme(multiscale: true)),
            LagrangianScheme.Alpt => new DisplacedLattice(linear, moves, new AugmentedScheme(lagrangian.Smoothing ?? UsualAlptSmoothing)),
            LagrangianScheme.ParticleMesh => new GravitatingLattice(linear, moves, lagrangian.Steps, lagrangian.ForceMesh),
            _ => new DisplacedLattice(linear, moves, LagrangianInput.Divergence(lagrangian.Displacements!, linear).SolveLater),
        };
    }

    private FieldSolver CreateSolver() => new(box, DistributionInput.Read(settings, messages))
    {
        Method = settings.Solver.Method,
        AllowMismatch = settings.Solver.AllowMismatch,
        AliasOrder = settings.Spectrum.Target == SpectrumTarget.Aliased ? settings.Spectrum.AliasOrder : null,
        Filter = DistributionInput.ReconciliationOf(settings) == Reconciliation.Filter,
        InterpolationOrder = HasSampledObjects ? InterpolationOrder : 0,
        Adjustment = (settings.Spectrum.Smoothing, settings.Spectrum.Bias),
    };

    private LinearVelocities? CreateVelocities(MatterModel matter, Geometry geometry)
    {
        if (settings.Velocities is not { } wanted)
            return null;
        double bias = settings.Spectrum.Bias * (matter is EvolvingField evolving ? evolving.InputBias : 1);
        bool objectsAreSeenWhole = settings.Output.Catalogues > 0 || settings.CustomStatistics.Any(custom => custom.AddObjects is not null);
        (PowerSpectrum, double?)? table = wanted.File is { } path ? SpectrumInput.ReadDivergence(path, settings, messages) : null;
        InputSpectrum input = coneSpectra?.InputAt(matter.Input.Redshift) ?? matter.Input;
        return new LinearVelocities(input, bias, cosmology, Draw, table)
        {
            Random = wanted is { Alpha: { } alpha, Rms: { } rms } ? new RandomVelocity(alpha, rms) : null,
            MakeUpForWindow = settings.Spectrum.Target == SpectrumTarget.Table,
            AlongZOnly = geometry is PeriodicBox && !objectsAreSeenWhole,
        };
    }
}
