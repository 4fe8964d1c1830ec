namespace CovFlow.Campaigns;

/// <summary>What a statistic is made from.</summary>
/// <param name="Shells">The usual ones of the field's grid, whatever <c>[bins]</c> says.</param>
/// <param name="Mesh">The mesh that objects are measured on.</param>
internal sealed record StatisticContext(CampaignSettings Settings, Shells Shells, MeshScheme Mesh, IReadOnlyList<Tracer> Tracers)
{
    /// <summary>Null but for objects on the sky.</summary>
    public SkyMaps? Sky { get; init; }

    /// <summary>Those of each of a campaign's tracers, of which <see cref="Sky"/> is the first.</summary>
    public IReadOnlyList<SkyMaps> Skies { get; init; } = [];

    /// <summary>What is seen of each of a campaign's tracers; none in a box.</summary>
    public IReadOnlyList<LightCone> Cones { get; init; } = [];

    /// <summary>aH, if a box's objects have velocities.</summary>
    public double? HubbleRate { get; init; }

    public bool HasObjects => Tracers.Count > 0;

    /// <summary>The tracer that statistics of objects read. Where there is none, they are made only to be refused.</summary>
    public Tracer Tracer => HasObjects ? Tracers[First] : Tracer.Only;

    /// <summary>The number of <see cref="Tracer"/>, for one block of a statistic of several.</summary>
    public int First { get; init; }

    /// <summary>That of the tracer that it is correlated with.</summary>
    public int Second { get; init; }

    /// <summary>The same modes of the second tracer.</summary>
    public ModesOf Partner(ModesOf modes) => First == Second ? modes : modes with { Tracer = Tracers[Second] };

    public ModesOf RealModes => new(Tracer, Space.Real, Mesh.Box);

    /// <summary>In redshift space if the objects have velocities.</summary>
    public ModesOf ObservedModes => RealModes with { Space = HubbleRate is null ? Space.Real : Space.Redshift };

    public string UsualStatistic => this switch
    {
        { Sky: not null } => UsualOnTheSky(Settings),
        { Settings: { Lagrangian: not null, Tracers: not null } } => Multipoles.Key,
        { HasObjects: true } => CataloguePower.Key,
        _ => FieldPower.Key,
    };

    /// <summary>The shells of the field's spectrum: those of <c>[bins]</c>, or else the usual ones.</summary>
    public Shells BinnedShells() => Settings.Bins is { } bins ? ChosenBins.On(Shells.Box, bins, "grid.size") : Shells;

    /// <summary>The objects' mesh, with the shells of their spectra.</summary>
    public MeshScheme BinnedMesh() =>
        Settings.Bins is { } bins ? Mesh with { Shells = ChosenBins.On(Mesh.Box, bins, "catalogue_power.mesh") } : Mesh;

    public static string UsualOnTheSky(CampaignSettings settings) =>
        settings is { Lagrangian: not null, Tracers: not null } ? SurveyPower.Key : AngularPower.Key;

    public static StatisticContext For(CampaignSettings settings, IReadOnlyList<Tracer> tracers)
    {
        if (settings.Bins is { } bins)
            ChosenBins.Check(bins);
        CataloguePowerSettings power = settings.CataloguePower;
        int order = power.Assignment switch { Assignment.Ngp => 1, Assignment.Cic => 2, Assignment.Tsc => 3, _ => 4 };
        Box box = settings.Grid.ToModel();
        var mesh = new MeshScheme(new Shells(power.Mesh is { } nodes ? box.WithNodes(nodes) : box), order, power.Interlace);
        return new(settings, new Shells(box), mesh, tracers);
    }
}
