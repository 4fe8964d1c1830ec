namespace CovFlow.Perf;

/// <summary>Mean spectra of lognormal fields and catalogues against their prediction (Baratta et al. 2020, Figs. 6 and 9).</summary>
internal static class BoxCheck
{
    public static async Task RunAsync()
    {
        CampaignSettings field = PaperCampaigns.Field("class_linear_z1.dat");
        (string Name, CampaignSettings Settings)[] cases =
        [
            ("field", field with { Realisations = 2000 }),
            ("top-hat", field.WithObjects(Interpolation.TopHat) with { Realisations = 200 }),
            ("trilinear", field.WithObjects() with { Realisations = 200 }),
        ];
        var spectra = new Chart("Mean spectra (points) and expected (lines)", new("k [h/Mpc]", IsLogarithmic: true),
            new("P(k) [(Mpc/h)³]", IsLogarithmic: true));
        var residuals = new Chart(
            "Mean against expected, with 1σ bands", new("k [h/Mpc]"), new("mean / expected − 1 [%]", Minimum: -0.6, Maximum: 0.6));
        Console.WriteLine("| Campaign | Realisations | Mean/expected − 1 above half Nyquist | Worst shell |\n|---|---|---|---|");
        foreach (var (colour, (name, settings)) in cases.Index())
        {
            Samples power = (await Samples.OfAsync($"box-{name}", settings)).Values.Single();
            var (percent, error) = power.Offset((settings.Grid.Size / 4)..);
            Console.WriteLine($"| {name} | {power.Rows.Length} | {percent:+0.000;−0.000}% ± {error:F3}% | {power.WorstPull:F1} errors |");
            spectra.Line(name, power.X, power.Expected, colour).Points(null, power.X, power.Estimate.Mean, colour);
            power.AddResiduals(residuals, name, colour);
            if (name == cases[^1].Name)
                spectra.Line("table", power.X, power.Layout.Prediction("table"), 6, dashed: true);
        }

        Validation.Save("box-spectra", spectra.ToSvg());
        Validation.Save("box-residuals", residuals.ToSvg());
    }
}
