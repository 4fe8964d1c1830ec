namespace CovFlow.Campaigns;

/// <summary>The statistics that can be named in settings. A new one is a class and a line here.</summary>
internal static class StatisticRegistry
{
    private const int LargestGridForTrispectrum = 128, MostBinsForTrispectrum = 256, UsualBispectrumBands = 8;
    private const double UsualGreatestSeparation = 200;

    private static readonly OrderedDictionary<string, Func<StatisticContext, IStatistic>> Makers = new()
    {
        [FieldPower.Key] = MakeFieldPower,
        [CataloguePower.Key] = context => OverPairs(context, MakeCataloguePower),
        [Multipoles.Key] = context => OverPairs(context, MakeMultipoles),
        [CorrelationFunction.Key] = context => OverPairs(context, MakeCorrelation),
        [OnePoint.Key] = context => new OnePoint(context.Shells.Box),
        [Histogram.Key] = context => MakeHistogram(context.Shells.Box, context.Settings.Histogram),
        [Bispectrum.Key] = context => OverTracers(context, MakeBispectrum),
        [Edgeworth.Key] = context => MakeEdgeworth(context.Shells.Box, context.Settings.Edgeworth),
        [AngularPower.Key] = MakeAngularPower,
        [SurveyPower.Key] = MakeSurveyPower,
    };

    public static IEnumerable<string> Names => Makers.Keys;

    /// <summary>The named statistics, in the registry's order whatever that of the names, and then a host's own.</summary>
    public static IReadOnlyList<IStatistic> Create(IReadOnlyList<string> names, StatisticContext context)
    {
        string choices = string.Join(", ", Makers.Keys);
        if (names.Count + context.Settings.CustomStatistics.Count == 0)
            throw Refusal.Of("statistics", $"statistics is empty. Choose from {choices}.");
        if (names.FirstOrDefault(name => !Makers.ContainsKey(name)) is { } unknown)
            throw Refusal.Of("statistics", $"{TomlLiteral.Of(unknown)} is not a statistic. Choose from {choices}.");
        return [.. Names.Where(names.Contains).Select(name => Makers[name](context)), .. HostStatistic.AllOf(context, Names)];
    }

    private static IStatistic OverPairs(StatisticContext context, Func<StatisticContext, IStatistic> make) =>
        InBlocks(context, AngularTheory.Pairs(context.Tracers.Count), make);

    private static IStatistic OverTracers(StatisticContext context, Func<StatisticContext, IStatistic> make) =>
        InBlocks(context, context.Tracers.Select(tracer => (tracer.Index, tracer.Index)), make);

    private static IStatistic InBlocks(StatisticContext context, IEnumerable<(int A, int B)> pairs, Func<StatisticContext, IStatistic> make)
    {
        IStatistic first = make(context);
        if (context.Tracers.Count < 2 || first.Inputs is [ModesOf { Tracer: null }])
            return first;
        TracerBlock[] blocks =
        [
            new(0, 0, first),
            .. pairs.Skip(1).Select(pair => new TracerBlock(pair.A, pair.B, make(context with { First = pair.A, Second = pair.B }))),
        ];
        return first is IBinnedSpectrum ? new TracerSpectra(context.Tracers, blocks) : new TracerBlocks(context.Tracers, blocks);
    }

    private static CataloguePower MakeCataloguePower(StatisticContext context) =>
        new(context.RealModes, context.BinnedMesh()) { Other = context.Partner(context.RealModes) };

    private static Multipoles MakeMultipoles(StatisticContext context) =>
        new(context.ObservedModes, context.BinnedMesh()) { Other = context.Partner(context.ObservedModes) };

    private static FieldPower MakeFieldPower(StatisticContext context)
    {
        Shells shells = context.BinnedShells();
        bool isQuick = shells.Box.Cells <= Math.Pow(LargestGridForTrispectrum, 3) && shells.Count <= MostBinsForTrispectrum;
        return new(shells, context.Settings.FieldPower.Trispectrum ?? isQuick);
    }

    private static Histogram MakeHistogram(Box box, HistogramSettings settings) =>
        new(box, settings.Bins, settings.Min, settings.Max, settings.Logarithmic);

    private static Edgeworth MakeEdgeworth(Box box, EdgeworthSettings settings) =>
        new(box, settings.Q3, settings.Q4A, settings.Q4B, settings.Floor);

    private static IStatistic MakeAngularPower(StatisticContext context) => context.Sky switch
    {
        null => throw Refusal.Of("statistics", $"angular_power needs a [light_cone] section, or a HEALPix map to measure."),
        { Raw: { } maps } sky => new MapPower(sky.Maps.Grid, maps, sky.Bands),
        _ when context.Skies.Count > 1 => MakeAngularPower(context.Skies),
        var sky => new AngularPower([sky.Maps], sky.Bands, [sky.Mask]),
    };

    private static AngularPower MakeAngularPower(IReadOnlyList<SkyMaps> skies)
    {
        (int, int)[] maps =
            [.. skies.SelectMany((sky, tracer) => Enumerable.Range(0, sky.Maps.Bins).Except(sky.EmptyBins).Select(bin => (tracer, bin)))];
        return new([.. skies.Select(sky => sky.Maps)], SkyMaps.Checked(skies[0].Bands.Over(maps)), [.. skies.Select(sky => sky.Mask)]);
    }

    private static SurveyPower MakeSurveyPower(StatisticContext context)
    {
        if (context.Cones.Count == 0)
            throw Refusal.Of("statistics", $"survey_power needs a [light_cone] section, or a catalogue with --randoms to measure.");

        Survey[] surveys = [.. context.Cones.Select(cone => cone.Survey)];
        double power = context.Settings.SurveyPower.PFkp, distance = surveys.Min(survey => survey.Distances.At(survey.MeanRedshift()));
        Shells bins = context.BinnedShells();
        ISurveySample[] samples =
            [.. context.Tracers.Zip(surveys, (tracer, survey) => new MockSample(tracer, new SurveyDensity(survey, power)))];
        return new SurveyPower(samples, bins, SurveyMesh.For(bins, ConePlacement.BoundsOf(surveys), distance));
    }

    private static Bispectrum MakeBispectrum(StatisticContext context)
    {
        BispectrumSettings settings = context.Settings.Bispectrum;
        bool ofObjects = context.HasObjects && !settings.OfField;
        Shells available = ofObjects ? context.Mesh.Shells : context.Shells;

        // Its shells are a fundamental of the shortest side wide.
        int nyquist = (int)Math.Round(available.Box.Sides.Shortest / (2 * available.Box.Spacing), 6), halfNyquist = nyquist / 2;
        int width = settings.Width ?? Math.Max(1, halfNyquist / (settings.Shells ?? UsualBispectrumBands));
        int bands = settings.Shells ?? Math.Clamp(halfNyquist / width, 1, UsualBispectrumBands);
        if (bands * width >= nyquist)
        {
            throw Refusal.Of(
                "bispectrum",
                $"{bands} bispectrum shells of width {width} pass the Nyquist frequency: their product may be at most {nyquist - 1}.");
        }

        bool isObserved = settings.RedshiftSpace ?? context.Settings.Tracers is not null;
        ModesOf objects = isObserved ? context.ObservedModes : context.RealModes;
        return new(ofObjects ? objects : ModesOf.Field(available.Box), new Triangles(available.Box.Sides, bands, width));
    }

    private static CorrelationFunction MakeCorrelation(StatisticContext context)
    {
        Shells shells = context.HasObjects ? context.Mesh.Shells : context.Shells;
        var (box, settings) = (shells.Box, context.Settings.Correlation);
        double width = settings.BinWidth ?? 2 * box.Spacing;
        double reach = settings.RMax ?? Math.Max(width, Math.Min(UsualGreatestSeparation, box.Sides.Shortest / 4));
        if (width < box.Spacing * (1 - 1e-9) || reach < width || reach > box.Sides.Shortest / 2)
        {
            FormattableString widthRule = $"correlation.bin_width = {width} must be at least a cell, {box.Spacing:G4} Mpc/h";
            throw Refusal.Of("correlation", $"{widthRule}, and r_max = {reach} must be from that to half the shortest side.");
        }

        int bins = (int)((reach / width) + 1e-9);
        return context.HasObjects
            ? new(context.ObservedModes, shells, context.Mesh.NoiseShape(), width, bins) { Other = context.Partner(context.ObservedModes) }
            : new(ModesOf.Field(box), shells, noiseShape: null, width, bins);
    }
}
