namespace CovFlow.Campaigns;

/// <summary>The keys and sections that cannot affect one campaign. One that is set gets a warning, and none blocks a resume.</summary>
internal sealed class UnusedSettings
{
    private readonly CampaignSettings settings;
    private readonly List<(string Key, string Reason)> unused = [];

    public UnusedSettings(CampaignSettings settings, Mock mock, Estimators estimators)
    {
        this.settings = settings;
        bool movesObjects = FindInStatistics(estimators);
        FindInCosmology(mock.Matter.Input, movesObjects);
        FindInModel();
        FindInColumns();
        FindInBookkeeping(estimators);
    }

    public IEnumerable<string> Keys => unused.Select(each => each.Key);

    /// <summary>One for each reason, naming the keys that the user has moved from their defaults.</summary>
    public IEnumerable<CampaignMessage> Warnings()
    {
        string[] changed = [.. FlatSettings.Of(settings).Where(setting => !setting.IsDefault).Select(setting => setting.Key)];
        foreach (var sameReason in unused.GroupBy(each => each.Reason, each => each.Key))
        {
            string[] keys = [.. changed.Where(new UnusedKeys(sameReason).Covers)];
            string verb = keys.Length > 1 ? "are" : "is";
            if (keys.Length > 0)
                yield return CampaignMessage.Warning($"{string.Join(", ", keys)} {verb} not used: {sameReason.Key}.");
        }
    }

    private void Add(bool isUnused, string reason, params string[] keys)
    {
        if (isUnused)
            unused.AddRange(keys.Select(key => (key, reason)));
    }

    private string[] OfEachTracer(string name) => [.. (settings.Tracers ?? []).Select((_, index) => TracerRules.KeyOf(index, name))];

    /// <returns>Whether the objects' velocities are used.</returns>
    private bool FindInStatistics(Estimators estimators)
    {
        string[] measured = [.. estimators.All.Select(statistic => statistic.Name)];
        foreach (string name in (string[])[FieldPower.Key, CorrelationFunction.Key, Histogram.Key, Bispectrum.Key, Edgeworth.Key])
            Add(!measured.Contains(name), $"{name} is not among the statistics", name);
        Add(!estimators.HasBinnedSpectra, "no 3-D power spectrum is among the statistics", "bins");
        bool hasAnEpoch = settings is { Lagrangian: not null, LightCone: not null };
        Add(!measured.Contains(SurveyPower.Key) && !hasAnEpoch, "survey_power is not among the statistics", SurveyPower.Key);
        Add(settings.LightCone is null, "there is no [light_cone]", AngularPower.Key);
        Add(measured.Contains(Bispectrum.Key) && !estimators.Context.HasObjects, "there are no objects", "bispectrum.of_field");
        bool isOfMovingObjects = estimators.Context.HubbleRate is not null && !settings.Bispectrum.OfField;
        Add(measured.Contains(Bispectrum.Key) && !isOfMovingObjects, "it is not of objects with velocities", "bispectrum.redshift_space");

        Product[] inputs = [.. estimators.All.SelectMany(statistic => statistic.Inputs)];
        Add(!inputs.Any(input => input is ModesOf { Tracer: not null }), "no statistic puts objects on a mesh", CataloguePower.Key);

        bool isMeasuredMoving = inputs.Any(input => input is ObjectsOf or ModesOf { Space: Space.Redshift });
        bool isSeenMoving = isMeasuredMoving || settings.LightCone is not null || settings.Output.Catalogues > 0;
        const string Still = "no statistic is in redshift space, and no catalogue is kept";
        Add(!isSeenMoving, Still, "velocities");
        Add(!isSeenMoving && settings.Lagrangian is null, Still, OfEachTracer("dispersion"));
        return isSeenMoving && settings.HasVelocities;
    }

    private void FindInCosmology(InputSpectrum input, bool movesObjects)
    {
        bool hasPilot = DistributionInput.KindOf(settings) == DistributionKind.Gravity;
        bool hasNoSource = settings.Spectrum is { File: null, PowerLaw: null, ClonedField: null } && settings.LightCone?.Spectra is null;
        bool isBuiltIn = hasNoSource || (hasPilot && input.Linear is null);
        const string Given = "the spectrum is given, and keeps its own amplitude and shape";
        Add(!isBuiltIn, Given, "cosmology.omega_b", "cosmology.n_s", "cosmology.sigma_8");
        Add(!isBuiltIn && settings.Spectrum.Units == WavenumberUnits.HPerMpc, "every length is in Mpc/h", "cosmology.h");

        bool startsToday = isBuiltIn || settings.Lagrangian?.Initial is not null;
        bool grows = input.Redshift != input.SourceRedshift || (startsToday && input.Redshift != 0);
        bool hasGalaxies = settings is { Lagrangian: not null, Tracers: not null };
        bool gravitates = hasPilot || hasGalaxies || settings.Lagrangian?.Scheme == LagrangianScheme.ParticleMesh;
        bool isNonlinear = settings.Spectrum.Nonlinear != NonlinearModel.None;
        bool expands = grows || gravitates || isNonlinear || movesObjects || settings.LightCone is not null;
        const string Static = "the campaign needs no growth factor, distance or velocity";
        Add(!expands && !isBuiltIn, Static, "cosmology.omega_m");
        Add(!expands, Static, "cosmology.w0", "cosmology.wa");
    }

    private void FindInModel()
    {
        SpectrumSettings spectrum = settings.Spectrum;
        bool endsAtTheGrid = spectrum.ClonedField is not null || (spectrum.File is not null && !SpectrumInput.IsTable(spectrum));
        Add(spectrum.Target != SpectrumTarget.Aliased, "spectrum.target is not \"aliased\"", "spectrum.alias_order");
        Add(spectrum.Target == SpectrumTarget.Aliased && endsAtTheGrid, "the spectrum is known only on the grid", "spectrum.alias_order");

        DistributionKind kind = DistributionInput.KindOf(settings);
        bool isDensity = kind is DistributionKind.Edgeworth or DistributionKind.Gravity
            || (kind == DistributionKind.Lognormal && settings.Distribution.Shape is null);
        Add(isDensity, "this distribution never goes below δ = −1", "catalogue.clip");
        bool isClipped = settings.Catalogue?.Clip == true;
        bool isSolved = kind != DistributionKind.Gaussian || isClipped || settings.Lagrangian?.Displacements is not null;
        bool isFitted = settings.Tracers?.Any(tracer => tracer.Fit is not null) == true;
        Add(!isSolved, "a Gaussian field needs no solver", isFitted ? "solver.method" : "solver");
        bool isLagrangian = settings.Lagrangian is not null;
        Add(isLagrangian, "galaxies that move with the matter start anywhere in their cells", OfEachTracer("interpolation"));

        bool hasMesh = settings.Lagrangian?.Scheme == LagrangianScheme.ParticleMesh;
        Add(!hasMesh, "lagrangian.scheme is not \"pm\"", "lagrangian.steps", "lagrangian.force_mesh");
        Add(isLagrangian, "the scheme itself evolves the matter", "light_cone.method", "light_cone.shells");

        bool hasNz = settings.LightCone?.Nz is not null || settings.Tracers?.Any(tracer => tracer.Nz is not null) == true;
        Add(!hasNz, "there is no light_cone.nz", "light_cone.nz_units");
        Add(settings is { Lagrangian.Initial: not null, Tracers: null }, "nothing is drawn at random from lagrangian.initial", "seed");
    }

    private void FindInColumns()
    {
        LightConeSettings? cone = settings.LightCone;
        Add(!SpectrumInput.IsTable(settings.Spectrum) && cone?.Spectra is null, "the spectrum is not a table", "spectrum.column");
        FindColumn("nz", cone?.Nz, tracer => tracer.Nz);
        FindColumn("bz", cone?.Bz, tracer => tracer.Bz);
        FindColumn("mask", cone?.Mask, tracer => tracer.Mask);

        void FindColumn(string file, string? ofCone, Func<TracerSettings, string?> ofTracer)
        {
            Add(ofCone is null, $"there is no light_cone.{file}", $"light_cone.{file}_column");
            foreach (var (index, tracer) in (settings.Tracers ?? []).Index())
            {
                bool lacksFile = cone is not null && (ofTracer(tracer) ?? ofCone) is null;
                Add(lacksFile, $"the tracer has no {file}", TracerRules.KeyOf(index, $"{file}_column"));
            }
        }
    }

    private void FindInBookkeeping(Estimators estimators)
    {
        bool keepsASurvey = settings.Output.Catalogues > 0 && estimators.All.OfType<SurveyPower>().Any();
        Add(!keepsASurvey, "randoms are kept only with catalogues, when survey_power is measured", "output.randoms");
        Add(settings.Output is { Fields: 0, Catalogues: 0 }, "no field or catalogue is kept", "output.format");
        Add(settings.Convergence.Precision is null, "there is no convergence.precision", "convergence.statistics");
    }
}
