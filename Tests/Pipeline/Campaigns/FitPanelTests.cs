using System.Text.Json;
using System.Text.RegularExpressions;

namespace CovFlow.Tests.Campaigns;

public sealed class FitPanelTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_fit_shows_its_parameters_settings_and_residuals(int multipoles)
    {
        double[] k = [.. Enumerable.Range(1, 30).Select(bin => 0.01 * bin)];
        static double Power(int order, double at) => 5e4 / order / (1 + (300 * at * at));
        double[][] Rows(Func<double, double> factor) =>
            [.. Enumerable.Range(1, multipoles).Select(order => k.Select(at => factor(at) * Power(order, at)).ToArray())];
        var fit = new
        {
            Tracer = "LRG",
            Source = "<b>data</b>.txt",
            Bias = 2.05,
            BiasError = 0.012,
            Dispersion = 310.0,
            ChiSquared = 61.5,
            ScaleK = (double[])[0.05, 0.15, 0.3],
            ScaleBias = (double[])[2.05, 2.2, 2.6],
            Settings = "bias = 2.05\ndispersion = 310.0",
            K = k,
            Target = Rows(at => 1 + (0.001 * Math.Sin(900 * at) / at)),
            Model = Rows(_ => 1),
            Error = Rows(at => 0.001 / at),
        };
        Html panel = FitPanels.All(JsonSerializer.SerializeToNode(new { Fits = new[] { fit } }, RunFile.Json));
        string page = System.Net.WebUtility.HtmlDecode(panel.Markup);
        Assert.Contains("2.050 ± 0.012", page);
        Assert.Contains("<pre>bias = 2.05\ndispersion = 310.0</pre>", page);
        Assert.DoesNotContain("<b>data", panel.Markup);
        Assert.Equal(3, Regex.Count(page, "<svg"));
        Assert.Equal(multipoles == 2, page.Contains("target, ℓ = 2", StringComparison.Ordinal));
    }
}
