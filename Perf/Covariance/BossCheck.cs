using OxyPlot.Legends;

namespace CovFlow.Perf;

/// <summary>Mocks of BOSS DR12 North at 0.5 &lt; z &lt; 0.75, fitted to the mean of the Patchy mocks, against their covariance.</summary>
internal static class BossCheck
{
    private const string Mean = "patchy_mean.txt", Covariance = "patchy_covariance.npy", Linear = "class_linear_patchy_z0.dat";
    private const string Mask = "boss_cmass_north_mask.fits", Density = "boss_cmass_north_nbar.dat";

    private static readonly Band[] Bands = [new(0.05, 0.1), new(0.1, 0.15), new(0.15, 0.2), new(0.2, 0.25)];

    public static async Task<int> RunAsync(string folder)
    {
        if (!PublishedFiles.AreIn(folder, [Mean, Covariance, Linear, Mask, Density]))
            return 2;
        Samples ours = (await Samples.OfAsync("boss", Settings(Path.GetFullPath(folder))))[SurveyPower.Key];
        var comparison = new MultipoleComparison(ours, MultipoleFile.Read(Path.Combine(folder, Mean), []));
        double[] covariance = NpyArray.Read(Path.Combine(folder, Covariance));
        BandTable.Print("Against the Patchy mocks", Bands,
        [
            .. Rows("mean less theirs, in % of P₀", (pole, band) => BandTable.Percent(comparison.Offset(pole, band))),
            .. Rows("variance over theirs", (pole, band) => BandTable.Ratio(comparison.SurveyVarianceRatio(pole, band, covariance))),
            .. Rows("correlation of neighbouring bins", (pole, band) => BandTable.Ratio(comparison.NeighbourCorrelation(pole, band))),
            .. Rows("the same in Patchy", (pole, band) => $"{comparison.TheirNeighbourCorrelation(pole, band, covariance):F2}"),
        ]);
        Validation.Save("covariance-boss", Draw(comparison, covariance));
        return 0;
    }

    private static IEnumerable<(string, IEnumerable<string>)> Rows(string label, Func<int, Band, string> cell) =>
        MultipoleComparison.PoleNames.Select((name, pole) => ($"{name}, {label}", Bands.Select(band => cell(pole, band))));

    private static string Draw(MultipoleComparison comparison, double[] covariance)
    {
        const int Black = 6;
        double low = Bands[0].Low, high = Bands[^1].High;
        var chart = new Chart("BOSS North, with 1σ bands", new("k [h/Mpc]", Minimum: low, Maximum: high),
            new("variance / Patchy's", Minimum: 0, Maximum: 2), LegendPosition.TopLeft);
        chart.Line(null, [low, high], [1, 1], Black, dashed: true);
        double[] k = [.. Bands.Select(band => band.Middle)];
        foreach (var (pole, name) in MultipoleComparison.PoleNames.Index())
        {
            Measured[] measured = [.. Bands.Select(band => comparison.SurveyVarianceRatio(pole, band, covariance))];
            double[] ratios = [.. measured.Select(ratio => ratio.Value)], errors = [.. measured.Select(ratio => ratio.Error)];
            chart.Band(null, k, ratios, errors, pole).Line(name, k, ratios, pole).Points(null, k, ratios, pole);
        }

        return chart.ToSvg();
    }

    private static CampaignSettings Settings(string folder) => new()
    {
        Realisations = 1000,
        Statistics = [SurveyPower.Key],
        Grid = new() { Cell = 7 },
        Cosmology = new() { OmegaM = 0.307115 },
        Spectrum = new() { File = Path.Combine(folder, Linear) },
        Lagrangian = new() { Scheme = LagrangianScheme.SecondOrder },
        LightCone = new() { ZMin = 0.5, ZMax = 0.75 },
        Tracers =
        [
            new()
            {
                Name = "CMASS",
                Mask = Path.Combine(folder, Mask),
                Nz = Path.Combine(folder, Density),
                Fit = Path.Combine(folder, Mean),
                FitKMax = 0.25,
            },
        ],
        Bins = new() { KMin = 0, KMax = 0.25, Width = 0.005 },
    };
}
