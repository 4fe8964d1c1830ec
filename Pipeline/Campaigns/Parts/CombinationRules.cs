namespace CovFlow.Campaigns;

/// <summary>Every rule that ties one setting to another. A combination is refused only when it has no meaning.</summary>
internal static class CombinationRules
{
    public static void Check(CampaignSettings settings)
    {
        CheckCosmology(settings.Cosmology);
        TracerRules.Check(settings);
        if (settings.Lagrangian is { } lagrangian)
            CheckLagrangian(settings, lagrangian);
        if (settings.LightCone is { } cone)
            CheckCone(settings, cone);
        CheckField(settings);
        CheckObjects(settings);
    }

    /// <summary>The rule that needs the distribution to have been read.</summary>
    public static void CheckDistribution(LightConeSettings cone, Distribution distribution)
    {
        const string Need = "a distribution that keeps its shape as its variance changes, or the lognormal";
        if (cone.Method == ConeMethod.Shell && distribution is DensityDistribution or { OwnVariance: not null })
            throw Refusal.Of("light_cone.method", $"method = \"shell\" needs {Need}. Choose \"cell\".");
    }

    /// <summary>The rule that needs the grid to have been settled.</summary>
    public static void CheckForceMesh(LagrangianSettings lagrangian, GridShape shape)
    {
        int side = lagrangian.ForceMesh * shape.Longest;
        Forbid(
            lagrangian.Scheme == LagrangianScheme.ParticleMesh && side > GridSizes.Largest,
            "lagrangian.force_mesh",
            $"The force mesh would have {side} cells a side (at most {GridSizes.Largest}). Lower lagrangian.force_mesh or grid.size.");
    }

    public static void CheckGrid(GridSettings grid, bool hasCone)
    {
        const string Forms = "Give size and box for a cube, or shape and cell for a cuboid.";
        Forbid(grid.Shape is { Count: not 3 }, "grid.shape", $"grid.shape must have three numbers, the cells along x, y and z.");
        Forbid(grid is { Shape: not null, Size: not 0 }, "grid.shape", $"grid.shape takes the place of grid.size. {Forms}");
        Forbid(grid is { Cell: not null, Box: not 0 }, "grid.cell", $"grid.cell takes the place of grid.box. {Forms}");
        Forbid(grid is { Shape: not null, Cell: null }, "grid.cell", $"grid.shape needs grid.cell, the side of a cell in Mpc/h. {Forms}");
        Forbid(grid.IsCellAlone && !hasCone, "grid.cell", $"grid.cell alone needs a [light_cone] to fit a box to. {Forms}");
        Forbid(grid is { Cell: null, Size: 0 }, "grid.size", $"grid.size is missing, and has no default. Add it under [grid].");
        Forbid(grid is { Cell: null, Box: 0 }, "grid.box", $"grid.box is missing, and has no default. Add it under [grid].");
    }

    private static void CheckCosmology(CosmologySettings cosmology)
    {
        Forbid(
            cosmology.OmegaB >= cosmology.OmegaM,
            "cosmology.omega_b",
            $"cosmology.omega_b = {cosmology.OmegaB} must be below omega_m = {cosmology.OmegaM}, which includes it.");
        Forbid(
            cosmology.W0 + cosmology.Wa >= 0,
            "cosmology.wa",
            $"w0 + wa = {cosmology.W0 + cosmology.Wa} must be negative, or there is no era of matter to grow from.");
    }

    private static void CheckField(CampaignSettings settings)
    {
        object?[] sources = [settings.Spectrum.File, settings.Spectrum.PowerLaw, settings.Spectrum.ClonedField];
        int given = sources.Count(source => source is not null);
        Forbid(given > 1, "spectrum", $"[spectrum] has more than one of file, power_law and clone. Keep one.");

        bool hasHalofit = settings.Spectrum.Nonlinear == NonlinearModel.Halofit;
        Forbid(
            hasHalofit && settings.Lagrangian is not null,
            "spectrum.nonlinear",
            $"[lagrangian] starts from the linear spectrum, and makes it non-linear itself. Remove spectrum.nonlinear.");

        bool isCustom = DistributionInput.KindOf(settings) == DistributionKind.Custom;
        bool hasDelegate = settings.Distribution.Custom is not null;
        Forbid(
            isCustom != hasDelegate,
            "distribution.kind",
            $"kind = \"custom\" goes with DistributionSettings.Custom, which only a program can set. In a file, use \"table\".");
    }

    private static void CheckObjects(CampaignSettings settings)
    {
        bool hasObjects = settings is not { Catalogue: null, Tracers: null, LightCone: null, Lagrangian: null };
        var (catalogues, maps) = (settings.Output.Catalogues, settings.Output.Maps);
        Forbid(
            !hasObjects && catalogues > 0,
            "output.catalogues",
            $"output.catalogues = {catalogues}, but there are no objects. Add a [catalogue] section.");
        Forbid(
            settings.LightCone is null && maps > 0,
            "output.maps",
            $"output.maps = {maps}, but only a light cone has maps. Add a [light_cone] section.");
        Forbid(
            settings is { LightCone: null, Catalogue.Density: null },
            "catalogue",
            $"catalogue.density is missing, and has no default. Add it under [catalogue].");
        if (settings.Velocities is not { } velocities)
            return;
        Forbid(!hasObjects, "velocities", $"[velocities] needs objects. Add a [catalogue] section.");
        bool hasBoth = velocities is { Alpha: not null, Rms: not null }, hasNeither = velocities is { Alpha: null, Rms: null };
        Forbid(
            velocities.Model == VelocityModel.Dispersion ? !hasBoth : !hasNeither,
            "velocities",
            $"velocities.alpha and velocities.rms go with model = \"dispersion\", which needs both.");
    }

    private static void CheckCone(CampaignSettings settings, LightConeSettings cone)
    {
        Forbid(cone.Observer is { Count: not 3 }, "light_cone.observer", $"light_cone.observer must have three numbers: x, y and z.");
        Forbid(
            cone.Observer is not null && settings.Grid.IsCellAlone,
            "light_cone.observer",
            $"light_cone.observer needs a box to stand in. Give grid.shape as well, or let the observer be placed.");
        Forbid(
            cone.Spectra is not null && (settings.Redshift is not null || settings.Lagrangian is not null),
            "light_cone.spectra",
            $"light_cone.spectra evolves a transformed field along the cone, and so goes with neither redshift nor [lagrangian].");
        Forbid(cone.ZMin >= cone.ZMax, "light_cone.z_max", $"light_cone.z_max = {cone.ZMax} must be above z_min = {cone.ZMin}.");
        Forbid(
            (cone.Nz ?? cone.Randoms) is null && settings is { Catalogue: null or { Density: null }, Tracers: null, Lagrangian: null },
            "light_cone",
            $"A light cone needs objects. Add [catalogue] with their density, or a table as light_cone.nz.");

        Forbid(
            cone is { Mask: not null, Randoms: not null },
            "light_cone.randoms",
            $"light_cone.randoms takes the place of mask. Keep one.");
        bool hasSlices = cone.Method == ConeMethod.Shell;
        Forbid(cone.Shells is not null && !hasSlices, "light_cone.shells", $"light_cone.shells goes with method = \"shell\".");
        if (cone.Spectra is null)
        {
            Forbid(
                cone.SpectraRedshifts is not null,
                "light_cone.spectra_redshifts",
                $"light_cone.spectra_redshifts goes with light_cone.spectra.");
            return;
        }

        Forbid(!hasSlices, "light_cone.spectra", $"light_cone.spectra needs method = \"shell\": the other methods scale one spectrum.");
        Forbid(
            settings.Spectrum is not { File: null, PowerLaw: null, ClonedField: null, Redshift: null },
            "light_cone.spectra",
            $"light_cone.spectra takes the place of the source and redshift in [spectrum]. Remove those.");
    }

    private static void CheckLagrangian(CampaignSettings settings, LagrangianSettings lagrangian)
    {
        Forbid(
            settings.Catalogue is not null,
            "catalogue",
            $"[catalogue] does not go with [lagrangian], whose objects are its particles. For galaxies, use [[tracers]].");
        Forbid(
            settings is { Tracers: null, LightCone.Bz: not null },
            "light_cone.bz",
            $"The particles of [lagrangian] are matter, and have no bias. Remove light_cone.bz, or add [[tracers]].");

        bool namesAnotherKind = settings.Distribution.Kind is not (null or DistributionKind.Gaussian);
        bool hasParameters = settings.Distribution with { Kind = null } != new DistributionSettings();
        Forbid(namesAnotherKind || hasParameters, "distribution", $"The linear field of [lagrangian] is Gaussian. Remove [distribution].");
        Forbid(
            settings.Spectrum.Bias != 1,
            "spectrum.bias",
            $"The particles of [lagrangian] are matter, and have no bias. Remove spectrum.bias.");

        bool isItam = lagrangian.Scheme == LagrangianScheme.Itam, hasDisplacements = lagrangian.Displacements is not null;
        Forbid(
            isItam != hasDisplacements,
            "lagrangian.displacements",
            $"lagrangian.displacements goes with scheme = \"itam\", which needs it.");
        Forbid(
            lagrangian is { Smoothing: not null, Scheme: not LagrangianScheme.Alpt },
            "lagrangian.smoothing",
            $"lagrangian.smoothing goes with scheme = \"alpt\".");
        Forbid(
            settings.Velocities is { } velocities && velocities != new VelocitySettings(),
            "velocities",
            $"Particles get their scheme's own velocities. Leave [velocities] empty.");
        Forbid(
            lagrangian.Initial is not null && settings.Modes != new ModeSettings(),
            "modes",
            $"[modes] applies to drawn fields, not to lagrangian.initial. Remove one.");
    }

    public static void Forbid(bool holds, string key, FormattableString reason)
    {
        if (holds)
            throw Refusal.Of(key, reason);
    }
}
