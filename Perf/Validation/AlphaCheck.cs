using MathNet.Numerics.Statistics;

namespace CovFlow.Perf;

/// <summary>The α model of the lognormal covariance (Tosone et al. 2020, §3.3 and Fig. 10).</summary>
internal static class AlphaCheck
{
    public static async Task RunAsync()
    {
        var settings = new CampaignSettings
        {
            Realisations = 2000,
            Statistics = [FieldPower.Key, OnePoint.Key],
            Grid = new() { Size = 256, Box = 500 },
            Spectrum = new() { File = Repository.Table("class_halofit_millennium_z0.dat"), Smoothing = 1.95 },
        };
        Dictionary<string, Samples> all = await Samples.OfAsync("alpha", settings);
        Samples power = all[FieldPower.Key];
        if (AlphaModel.Of([power.Layout], [power.Estimate, all[OnePoint.Key].Estimate]) is not { CellVariance: { } fromCells } alpha)
            throw new InvalidOperationException("The campaign gave no α.");
        double[] variances = [.. all[OnePoint.Key].Rows.Select(row => row[1])];
        double mean = variances.Average();
        double scatter = variances.Select(variance => Math.Pow((variance / mean) - 1, 2)).StandardDeviation();
        double error = scatter / Math.Sqrt(variances.Length);
        Console.WriteLine(
            $"α from the cell variance: {fromCells:G3} ± {error:G1}; in closed form: {ExactAlpha(settings):G3}; fitted: {alpha.Fit:G3}.");

        CampaignSettings wider = settings with { Spectrum = settings.Spectrum with { Smoothing = 2 } };
        CampaignSettings clipped = settings with
        {
            Spectrum = settings.Spectrum with { Target = SpectrumTarget.Aliased },
            Solver = new() { AllowMismatch = true },
        };
        CampaignSettings weaker = settings with { Spectrum = settings.Spectrum with { Bias = 0.97 } };
        Console.WriteLine($"In closed form with R = 2: {ExactAlpha(wider):G3}; with aliases and clipped modes: {ExactAlpha(clipped):G3}; "
            + $"with 3% less amplitude: {ExactAlpha(weaker):G3}.");

        double[] gaussian = power.Layout.Prediction("variance_gaussian");
        double[] byShell =
            [.. gaussian.Select((variance, i) => (power.Estimate.Variance[i] - variance) / Math.Pow(power.Estimate.Mean[i], 2))];
        IEnumerable<string> some = ((int[])[15, 31, 47, 63, 79, 95]).Select(i => $"{byShell[i]:G2} at k = {power.X[i]:F2}");
        Console.WriteLine($"α shell by shell: {string.Join(", ", some)}.");
        var chart = new Chart("Variance of P(k), lognormal, R = 1.95 Mpc/h", new("k [h/Mpc]", IsLogarithmic: true),
            new("variance / P²", IsLogarithmic: true));
        chart.Points("measured", power.X, Relative(power.Estimate.Variance, 0), 0)
            .Line("Gaussian", power.X, Relative(gaussian, 0), 6, dashed: true)
            .Line("α from the cell variance", power.X, Relative(gaussian, fromCells), 1)
            .Line("α fitted", power.X, Relative(gaussian, alpha.Fit), 2);
        Validation.Save("alpha", chart.ToSvg());

        double[] Relative(IReadOnlyList<double> variance, double plus) =>
            [.. variance.Zip(power.Estimate.Mean, (value, p) => (value / (p * p)) + plus)];
    }

    /// <summary>
    /// Var(σ²)/σ⁴ of a lognormal box: the mean over lags of Cov(δ², δ′²) = s²(e⁴ᶜ − 1) − 4s(e²ᶜ − 1) + 4(eᶜ − 1),
    /// for c = ξ_ν and s = exp c(0).
    /// </summary>
    private static double ExactAlpha(CampaignSettings settings)
    {
        using var team = new Team(Environment.ProcessorCount);
        var blueprint = new Blueprint(settings);
        using var setUp = new SetUp(team, cache: null, blueprint.Box.Shape.X / 2);
        blueprint.Mock.CreateRecipe().Prepare(setUp);
        FieldModel model = setUp.Theory.Field;
        Octant terms = model.GaussianPower;
        model.Box.ToCorrelation(terms, team);
        double s = Math.Exp(terms[0, 0, 0]);
        terms.ForRows(team, (_, _, row) =>
        {
            foreach (ref double c in row)
                c = (s * s * (Math.Exp(4 * c) - 1)) - (4 * s * (Math.Exp(2 * c) - 1)) + (4 * (Math.Exp(c) - 1));
        });
        return terms.Sum(team) / terms.Cells / Math.Pow(s - 1, 2);
    }
}
