using OxyPlot.Legends;

namespace CovFlow.Perf;

/// <summary>The light cone of Baratta et al. (2020, Figs. 10 to 15).</summary>
internal sealed class ConeCheck
{
    private const int Band = 50, FirstEll = 2;

    private readonly Samples power;

    /// <summary>Variances by ℓ: the Gaussian one, the same with no shot noise (Eq. 28), and what is measured beyond the first.</summary>
    private readonly double[] gaussian, noiseless, excess;

    private ConeCheck(Samples power)
    {
        this.power = power;
        gaussian = power.Layout.Prediction("variance_gaussian");
        noiseless = [.. power.Expected.Zip(power.X, (signal, ell) => 2 * signal * signal / ((2 * ell) + 1))];
        excess = [.. power.Estimate.Variance.Zip(gaussian, (measured, predicted) => measured - predicted)];
    }

    public static async Task RunAsync()
    {
        CampaignSettings settings =
            PaperCampaigns.Cone(512) with { Realisations = 1000, AngularPower = new() { Nside = 1024, Lmax = 701 } };
        var check = new ConeCheck((await Samples.OfAsync("cone", settings))[AngularPower.Key]);
        check.PrintTable();
        check.Draw();
    }

    private static string Percent(double share) => $"{share:0%;−0%;0%}";

    private static IEnumerable<(int I, int J)> PairsFrom(int first) =>
        Enumerable.Range(first, Band).SelectMany(i => Enumerable.Range(first, i - first).Select(j => (i, j)));

    private double[] ExcessOver(double[] variance) => [.. excess.Zip(variance, (a, b) => a / b)];

    private void PrintTable()
    {
        double[,] correlation = power.Estimate.Correlation(), covariance = power.Estimate.Covariance();
        Console.WriteLine("| ℓ | Mean/expected − 1 | Excess variance | Correlation | Excess, no shot noise | Correlation, no shot noise |");
        Console.WriteLine("|---|---|---|---|---|---|");
        for (int first = 0; first < power.Layout.Bins; first += Band)
        {
            Range band = first..(first + Band);
            var (percent, error) = power.Offset(band);
            double withNoise = ExcessOver(gaussian)[band].Average(), without = ExcessOver(noiseless)[band].Average();
            (int I, int J)[] pairs = [.. PairsFrom(first)];
            double correlated = pairs.Average(pair => correlation[pair.I, pair.J]);
            double coupling = pairs.Average(pair => covariance[pair.I, pair.J] / Math.Sqrt(noiseless[pair.I] * noiseless[pair.J]));
            Console.WriteLine($"| {first + FirstEll}–{first + FirstEll + Band - 1} | {percent:+0.00;−0.00}% ± {error:F2}% "
                + $"| {Percent(withNoise)} | {Percent(correlated)} | {Percent(without)} | {Percent(coupling / (1 + without))} |");
        }
    }

    private void Draw()
    {
        var spectrum = new Chart("Mean angular spectrum", new("ℓ", IsLogarithmic: true), new("C_ℓ", IsLogarithmic: true));
        spectrum.Points("measured", power.X, power.Estimate.Mean, 0).Line("expected", power.X, power.Expected, 1);
        Validation.Save("cone-spectrum", spectrum.ToSvg());

        var residuals = new Chart("Mean against expected, with a 1σ band", new("ℓ"), new("mean / expected − 1 [%]", false, -2, 2));
        Validation.Save("cone-residuals", power.AddResiduals(residuals, null, 0).ToSvg());

        var variance = new Chart("Variance beyond the Gaussian", new("ℓ"), new("excess variance [%]"), LegendPosition.TopLeft);
        variance.Points("of Eq. 28, with no shot noise", power.X, [.. ExcessOver(noiseless).Select(share => 100 * share)], 1);
        variance.Points("of the Gaussian variance with shot noise", power.X, [.. ExcessOver(gaussian).Select(share => 100 * share)], 0);
        Validation.Save("cone-variance", variance.ToSvg());

        MatrixAxis side = MatrixAxes.Rising("ℓ", power.X);
        Validation.Save("cone-correlation", HeatMap.OfCorrelation("Correlation matrix", side, power.Estimate.CorrelationOf));
    }
}
