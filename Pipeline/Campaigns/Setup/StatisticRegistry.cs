namespace CovFlow.Campaigns;

/// <summary>What a statistic reads, which decides its place in the graph.</summary>
internal enum StatisticInput
{
    Field,
    FieldModes,
    Objects,
    ObjectModes,

    /// <summary>The objects' modes in redshift space; the same as <see cref="ObjectModes"/> if they have no velocities.</summary>
    ObservedModes,

    Maps,
}

/// <summary>What a statistic is made from.</summary>
/// <param name="Shells">Those of the field's grid.</param>
/// <param name="Mesh">The mesh that objects are measured on.</param>
internal sealed record StatisticContext(CampaignSettings Settings, Shells Shells, MeshScheme Mesh, bool HasObjects)
{
    /// <summary>Null but for objects on the sky.</summary>
    public SkyMaps? Sky { get; init; }

    /// <summary>aH, if a box's objects have velocities.</summary>
    public double? HubbleRate { get; init; }

    public string UsualStatistic => Sky is not null ? AngularPower.Key : HasObjects ? CataloguePower.Key : FieldPower.Key;

    public static StatisticContext For(CampaignSettings settings, bool hasObjects)
    {
        CataloguePowerSettings power = settings.CataloguePower;
        int order = power.Assignment switch { Assignment.Ngp => 1, Assignment.Cic => 2, Assignment.Tsc => 3, _ => 4 };
        var box = new Box(settings.Grid.Size, settings.Grid.Box);
        return new(settings, new Shells(box),
            new MeshScheme(new Shells(box with { Size = power.Mesh ?? box.Size }), order, power.Interlace), hasObjects);
    }
}

internal sealed record PlacedStatistic(StatisticInput Input, IStatistic Statistic);

/// <summary>The statistics that can be named in settings. A new one is a class and a line here.</summary>
internal static class StatisticRegistry
{
    private static readonly OrderedDictionary<string, Func<StatisticContext, PlacedStatistic>> Makers = new()
    {
        [FieldPower.Key] = context =>
            new(StatisticInput.FieldModes,
                new FieldPower(context.Shells, context.Settings.FieldPower.Trispectrum ?? context.Shells.Box.Size <= 128)),
        [CataloguePower.Key] = context => new(StatisticInput.ObjectModes, new CataloguePower(context.Mesh)),
        [Multipoles.Key] = context => new(StatisticInput.ObservedModes, new Multipoles(context.Mesh)),
        [CorrelationFunction.Key] = MakeCorrelation,
        [OnePoint.Key] = _ => new(StatisticInput.Field, new OnePoint()),
        [Histogram.Key] = context => MakeHistogram(context.Settings.Histogram),
        [Bispectrum.Key] = MakeBispectrum,
        [Edgeworth.Key] = context => MakeEdgeworth(context.Shells.Box, context.Settings.Edgeworth),
        [AngularPower.Key] = context => new(StatisticInput.Maps, context.Sky switch
        {
            null => throw Refusal.Of("statistics", $"angular_power needs a [light_cone] section, or a HEALPix map to measure."),
            { Raw: { } maps } sky => new MapPower(sky.Maps.Grid, maps, sky.Bands),
            var sky => new AngularPower(sky.Maps, sky.Bands, sky.Mask),
        }),
    };

    public static IEnumerable<string> Names => Makers.Keys;

    /// <summary>The named statistics, in the registry's order whatever that of the names, and then a host's own.</summary>
    public static IReadOnlyList<PlacedStatistic> Create(IReadOnlyList<string> names, StatisticContext context)
    {
        string choices = string.Join(", ", Makers.Keys);
        if (names.Count + context.Settings.CustomStatistics.Count == 0)
            throw Refusal.Of("statistics", $"statistics is empty. Choose from {choices}.");
        if (names.FirstOrDefault(name => !Makers.ContainsKey(name)) is { } unknown)
            throw Refusal.Of("statistics", $"{TomlLiteral.Of(unknown)} is not a statistic. Choose from {choices}.");
        return
        [
            .. Makers.Where(maker => names.Contains(maker.Key)).Select(maker => maker.Value(context)),
            .. HostStatistic.Place(context, Names),
        ];
    }

    private static PlacedStatistic MakeHistogram(HistogramSettings settings) =>
        new(StatisticInput.Field, new Histogram(settings.Bins, settings.Min, settings.Max, settings.Logarithmic));

    private static PlacedStatistic MakeEdgeworth(Box box, EdgeworthSettings settings) =>
        new(StatisticInput.Field, new Edgeworth(box, settings.Q3, settings.Q4A, settings.Q4B, settings.Floor));

    private static PlacedStatistic MakeBispectrum(StatisticContext context)
    {
        BispectrumSettings settings = context.Settings.Bispectrum;
        bool ofObjects = context.HasObjects && !settings.OfField;
        Shells available = ofObjects ? context.Mesh.Shells : context.Shells;
        int reach = available.Box.Size / 4, width = settings.Width ?? Math.Max(1, reach / (settings.Shells ?? 8)),
            shells = settings.Shells ?? Math.Clamp(reach / width, 1, 8);
        return shells * width <= available.Count
            ? new(ofObjects
                ? StatisticInput.ObjectModes
                : StatisticInput.FieldModes, new Bispectrum(new Triangles(available.Box.Length, shells, width), ofObjects))
            : throw Refusal.Of("bispectrum",
                $"{shells} bispectrum shells of width {width} pass the Nyquist frequency: their product may be at most {available.Count}.");
    }

    private static PlacedStatistic MakeCorrelation(StatisticContext context)
    {
        Shells shells = context.HasObjects ? context.Mesh.Shells : context.Shells;
        var (box, settings) = (shells.Box, context.Settings.Correlation);
        double width = settings.BinWidth ?? 2 * box.Spacing, reach = settings.RMax ?? Math.Max(width, Math.Min(200, box.Length / 4));
        if (width < box.Spacing * (1 - 1e-9) || reach < width || reach > box.Length / 2)
            throw Refusal.Of(
                "correlation",
                $"correlation.bin_width = {width} must be at least a cell, {box.Spacing:G4} Mpc/h, and r_max = {reach} must be from that to half the box.");
        var statistic =
            new CorrelationFunction(shells, context.HasObjects ? context.Mesh.NoiseShape() : null, width, (int)((reach / width) + 1e-9));
        return new(context.HasObjects ? StatisticInput.ObservedModes : StatisticInput.FieldModes, statistic);
    }
}
