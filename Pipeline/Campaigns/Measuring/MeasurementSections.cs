namespace CovFlow.Campaigns;

/// <summary>The sections of a campaign file that a measurement has too, so that <c>--set</c> can name their keys.</summary>
internal sealed record MeasurementSections
{
    public GridSettings? Grid { get; init; }

    public RedshiftCuts LightCone { get; init; } = new();

    public SurveyPowerSettings? SurveyPower { get; init; }

    public BinSettings? Bins { get; init; }

    public CosmologySettings? Cosmology { get; init; }

    public CataloguePowerSettings CataloguePower { get; init; } = new();

    public AngularPowerSettings AngularPower { get; init; } = new();

    public CorrelationSettings Correlation { get; init; } = new();

    public HistogramSettings Histogram { get; init; } = new();

    public BispectrumSettings Bispectrum { get; init; } = new();

    public EdgeworthSettings Edgeworth { get; init; } = new();

    /// <summary>Applies overrides such as <c>bins.width=0.01</c> in order.</summary>
    public static Measurement Override(Measurement request, IReadOnlyList<string> overrides)
    {
        if (overrides.Count == 0)
            return request;
        var before = new MeasurementSections
        {
            Grid = request.Grid,
            LightCone = new() { ZMin = request.ZMin, ZMax = request.ZMax },
            SurveyPower = request.SurveyPower,
            Bins = request.Bins,
            Cosmology = request.Cosmology,
            CataloguePower = request.CataloguePower,
            AngularPower = request.AngularPower,
            Correlation = request.Correlation,
            Histogram = request.Histogram,
            Bispectrum = request.Bispectrum,
            Edgeworth = request.Edgeworth,
        };
        IEnumerable<string> given = FlatSettings.OfSection(before, "", isBookkeeping: false)
            .Where(setting => !setting.IsDefault).Select(setting => $"{setting.Key}={setting.Literal}");
        SettingTable root = TomlReader.ReadDocument("", "--set");
        foreach (string assignment in given.Concat(overrides))
            root.Overlay(TomlReader.ReadOverride(assignment));
        MeasurementSections after = SettingsBinder.Bind<MeasurementSections>(root);
        return request with
        {
            Grid = after.Grid,
            ZMin = after.LightCone.ZMin,
            ZMax = after.LightCone.ZMax,
            SurveyPower = after.SurveyPower,
            Bins = after.Bins,
            Cosmology = after.Cosmology,
            CataloguePower = after.CataloguePower,
            AngularPower = after.AngularPower,
            Correlation = after.Correlation,
            Histogram = after.Histogram,
            Bispectrum = after.Bispectrum,
            Edgeworth = after.Edgeworth,
        };
    }
}
