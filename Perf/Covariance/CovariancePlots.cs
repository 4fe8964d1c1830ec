using OxyPlot.Legends;

namespace CovFlow.Perf;

/// <summary>The plots of the ratios of variances, in docs/figures.</summary>
internal static class CovariancePlots
{
    private const int Black = 6;

    private static readonly Plot[] Plots =
    [
        new("covariance-kinds", "Each kind of mock, with 1σ bands", new("variance / Quijote's", IsLogarithmic: true, 0.05, 2e4),
            ["pm", "lognormal-trilinear", "gravity-trilinear-6", "alpt", "lognormal-field", "2lpt"]),
        new("covariance-gravity", "Gravity's tail, by product and cell", new("variance / Quijote's", Minimum: 0.5, Maximum: 2.2),
            ["gravity-field-4", "gravity-tophat-4", "gravity-trilinear-4", "gravity-field-6", "gravity-tophat-6", "gravity-trilinear-6"]),
    ];

    /// <summary>Redraws each plot whose cases are all among the results.</summary>
    public static void Redraw(IEnumerable<CaseRatios> results)
    {
        Dictionary<string, CaseRatios> byName = results.ToDictionary(result => result.Case.Name);
        foreach (Plot plot in Plots.Where(plot => plot.Cases.All(byName.ContainsKey)))
            Validation.Save(plot.File, Draw(plot, [.. plot.Cases.Select(name => byName[name])]));
    }

    private static string Draw(Plot plot, CaseRatios[] results)
    {
        double low = results[0].Bands[0].Band.Low, high = results[0].Bands[^1].Band.High;
        var chart = new Chart(plot.Title, new("k [h/Mpc]", Minimum: low, Maximum: high), plot.Axis, LegendPosition.TopLeft);
        chart.Line(null, [low, high], [1, 1], Black, dashed: true);
        foreach (var (colour, result) in results.Index())
        {
            double[] k = [.. result.Bands.Select(figures => figures.Band.Middle)];
            double[] ratios = [.. result.Bands.Select(figures => figures.Variance.Value)];
            double[] errors = [.. result.Bands.Select(figures => figures.Variance.Error)];
            chart.Band(null, k, ratios, errors, colour).Line(result.Case.Label, k, ratios, colour).Points(null, k, ratios, colour);
        }

        return chart.ToSvg(height: 440);
    }

    private sealed record Plot(string File, string Title, ChartAxis Axis, string[] Cases);
}
