using System.Text.Json.Nodes;
using OxyPlot.Legends;
using static System.Globalization.CultureInfo;

namespace CovFlow.Campaigns;

/// <summary>Each tracer's fit in the report: its parameters, the settings that repeat it, and how close it comes.</summary>
internal static class FitPanels
{
    /// <summary>Where the model of run.json lists them.</summary>
    public const string Key = "fits";

    private static readonly ChartAxis Wavenumber = new("k [h/Mpc]");

    public static Html All(JsonNode? model) => Html.Join((model?[Key] as JsonArray ?? []).OfType<JsonObject>().Select(Panel));

    private static Html Panel(JsonObject fit)
    {
        double[] k = JsonNumbers.List(fit["k"]);
        double[][] target = JsonNumbers.Rows(fit["target"]), model = JsonNumbers.Rows(fit["model"]);
        string settings = fit["settings"] is JsonArray lines ? string.Join('\n', lines) : $"{fit["settings"]}";
        string biasError = JsonNumbers.Of(fit["bias_error"]) > 0 ? $" ± {Text(fit["bias_error"], "G2")}" : "";
        List<string> charts = [];
        if (k.Length > 0 && target.Length > 0 && model.Length > 0)
            charts.AddRange(Spectra(k, target, model), Residuals(k, target, model, JsonNumbers.Rows(fit["error"])));
        if (JsonNumbers.List(fit["scale_k"]) is [_, _, ..] knots)
            charts.Add(ScaleBias(knots, JsonNumbers.List(fit["scale_bias"])));
        return Html.Of($"""
            <section class="fit">
            <h2>Fit of {fit["tracer"]?.ToString()}</h2>
            <p class="notes">To {fit["source"]?.ToString()}</p>
            <div class="tiles small">
            {Panels.Tile("bias", Text(fit["bias"], "0.000") + biasError)}
            {Panels.Tile("dispersion [km/s]", Text(fit["dispersion"], "0"))}
            {Panels.Tile("velocity bias", Text(fit["velocity_bias"], "0.000"))}
            {Panels.Tile("χ²", Text(fit["chi_squared"], "0.0"))}
            {Panels.Tile("values fitted", $"{target.Sum(row => row.Length)}")}
            </div>
            <p class="notes">To make the same galaxies without fitting, put these lines in place of <code>fit</code>:</p>
            <pre>{settings}</pre>
            <div class="figures">{charts.Select(Panels.Figure)}</div>
            </section>
            """);
    }

    private static string Spectra(double[] k, double[][] target, double[][] model)
    {
        var chart = new Chart("Target and model", Wavenumber, new("k P_{ℓ}(k) [(Mpc/h)²]"));
        foreach (var (order, (measured, fitted)) in target.Zip(model).Index())
        {
            chart.Line(order == 0 ? "model" : null, k, TimesK(fitted), order);
            chart.Points($"target, ℓ = {2 * order}", k, TimesK(measured), order);
        }

        return chart.ToSvg();

        double[] TimesK(double[] power) => [.. power.Zip(k, (value, wavenumber) => value * wavenumber)];
    }

    private static string Residuals(double[] k, double[][] target, double[][] model, double[][] error)
    {
        var chart = new Chart("Residuals", Wavenumber, new("(model − target) / P₀ [%]"), LegendPosition.TopRight);
        foreach (var (order, (measured, fitted)) in target.Zip(model).Index())
        {
            if (order < error.Length)
                chart.Band(order == 0 ? "± 1 error" : null, k, new double[k.Length], Percent(error[order]), order);
            chart.Points($"ℓ = {2 * order}", k, Percent(fitted.Zip(measured, (ours, theirs) => ours - theirs)), order);
        }

        return chart.ToSvg();

        // Of the model's monopole: a noisy target's may come near zero.
        double[] Percent(IEnumerable<double> power) => [.. power.Zip(model[0], (value, monopole) => 100 * value / monopole)];
    }

    private static string ScaleBias(double[] k, double[] bias) =>
        new Chart("Bias by scale", Wavenumber, new("linear bias")).Line(null, k, bias, 0, dashed: true).Points(null, k, bias, 0).ToSvg();

    private static string Text(JsonNode? node, string format) =>
        JsonNumbers.Of(node) is var number && double.IsFinite(number) ? number.ToString(format, InvariantCulture) : "–";
}
