namespace CovFlow.Perf;

/// <summary>The light cone of Baratta et al. (2020, Figs. 10 to 15).</summary>
internal static class ConeCheck
{
    private const int Band = 50;

    public static async Task RunAsync()
    {
        CampaignSettings settings =
            PaperCampaigns.Cone(512) with { Realisations = 1000, AngularPower = new() { Nside = 1024, Lmax = 701 } };
        Samples power = (await Samples.OfAsync("cone", settings))[AngularPower.Key];
        double[] gaussian = power.Layout.Prediction("variance_gaussian"),
            excess = [.. power.Estimate.Variance.Zip(gaussian, (a, b) => a - b)];
        double[] noiseless = [.. power.Expected.Zip(power.X, (signal, ell) => 2 * signal * signal / ((2 * ell) + 1))];
        double[,] correlation = power.Estimate.Correlation(), covariance = power.Estimate.Covariance();
        Console.WriteLine("| ℓ | Mean/expected − 1 | Excess variance | Correlation | Excess, no shot noise | Correlation, no shot noise |");
        Console.WriteLine("|---|---|---|---|---|---|");
        for (int first = 0; first < power.Layout.Bins; first += Band)
        {
            Range band = first..(first + Band);
            var (percent, error) = power.Offset(band);
            var pairs = Enumerable.Range(first, Band).SelectMany(i => Enumerable.Range(first, i - first).Select(j => (I: i, J: j)))
                .ToArray();
            double withNoise = excess[band].Zip(gaussian[band], (a, b) => a / b).Average();
            double without = excess[band].Zip(noiseless[band], (a, b) => a / b).Average();
            double coupling = pairs.Average(pair => covariance[pair.I, pair.J] / Math.Sqrt(noiseless[pair.I] * noiseless[pair.J]));
            Console.WriteLine($"| {first + 2}–{first + Band + 1} | {percent:+0.00;−0.00}% ± {error:F2}% | {withNoise:0%;−0%;0%} "
                + $"| {pairs.Average(pair => correlation[pair.I, pair.J]):0%;−0%;0%} | {without:0%;−0%;0%} | {coupling / (1 + without):0%;−0%;0%} |");
        }

        Validation.Save("cone-spectrum", new Chart("Mean angular spectrum", new("ℓ", IsLogarithmic: true), new("C_ℓ", IsLogarithmic: true))
            .Points("measured", power.X, power.Estimate.Mean, 0).Line("expected", power.X, power.Expected, 1).ToSvg());
        Validation.Save(
            "cone-residuals",
            power.AddResiduals(
                new Chart("Mean against expected, with a 1σ band", new("ℓ"), new("mean / expected − 1 [%]", Minimum: -2, Maximum: 2)),
                null,
                0).ToSvg());
        Validation.Save("cone-variance",
            new Chart("Variance beyond the Gaussian", new("ℓ"), new("excess variance [%]"), OxyPlot.Legends.LegendPosition.TopLeft)
            .Points("of Eq. 28, with no shot noise", power.X, [.. excess.Zip(noiseless, (a, b) => 100 * a / b)], 1)
            .Points("of the Gaussian variance with shot noise", power.X, [.. excess.Zip(gaussian, (a, b) => 100 * a / b)], 0).ToSvg());
        Validation.Save("cone-correlation", HeatMap.OfCorrelation("Correlation matrix", "ℓ", 2, 701, correlation));
    }

    /// <summary>The three methods on the same seeds, and the table target against a prediction with no grid in it.</summary>
    public static async Task CompareMethodsAsync()
    {
        CampaignSettings cell = PaperCampaigns.Cone(128, density: 1e-3)
            .ToTable() with
        { Realisations = 1000, AngularPower = new() { Nside = 256, Lmax = 161, BinWidth = 8 } };
        Samples reference = (await Samples.OfAsync("cone-cell", cell))[AngularPower.Key];
        foreach (ConeMethod method in (ConeMethod[])[ConeMethod.Shell, ConeMethod.CellGaussian])
        {
            Samples other =
                (await Samples.OfAsync($"cone-{Choices.NameOf(method)}",
                    cell with { LightCone = cell.LightCone! with { Method = method } }))[AngularPower.Key];
            Console.WriteLine(
                $"{Choices.NameOf(method)} against cell, in bands of 8 up to ℓ_N: within {Worst(other.Estimate.Mean, reference.Estimate.Mean):F2}%; {other.WorstPull:F1} errors from its own expected at worst.");
        }

        // Bands 1 to 9 are ℓ = 10 to 81, which is half of ℓ_N.
        double[] table = reference.Layout.Prediction("table")[1..10];
        Console.WriteLine(
            $"cell against the plain prediction for 10 ≤ ℓ ≤ ℓ_N/2: expected within {Worst(reference.Expected[1..10], table):F2}%, and the mean within {Worst([.. reference.Estimate.Mean.Take(1..10)], table):F2}%.");

        static double Worst(IReadOnlyList<double> values, IReadOnlyList<double> wanted) =>
            100 * values.Zip(wanted, (a, b) => Math.Abs((a / b) - 1)).Max();
    }
}
