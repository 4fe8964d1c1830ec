namespace CovFlow.Perf;

/// <summary>A survey's window matrix times the input spectrum, against the mean of mocks that have that spectrum.</summary>
internal static class WindowCheck
{
    public static async Task RunAsync()
    {
        using var mask = TemporaryMask.NorthernCap();
        string table = Repository.Table("class_linear_z0.dat");
        var settings = new CampaignSettings
        {
            Realisations = 1000,
            Redshift = 0,
            Statistics = [SurveyPower.Key],
            Grid = new() { Cell = 12 },
            Spectrum = new() { File = table },
            Catalogue = new() { Density = 1e-3 },
            LightCone = new() { ZMin = 0.2, ZMax = 0.35, Mask = mask.FilePath },
            Bins = new() { KMin = 0.02, KMax = 0.2, Width = 0.02 },
        };
        Samples power = (await Samples.OfAsync("window", settings))[SurveyPower.Key];
        double[] model = Windowed(Samples.ReadSpectrum(table), Path.Combine(Samples.FolderOf("window"), SurveyPower.Key));
        int bins = power.Layout.Bins / 3;
        Band[] bands = [.. Enumerable.Range(1, bins).Select(bin => new Band(2 * bin / 100.0, 2 * (bin + 1) / 100.0))];
        BandTable.Print("Mean less the model, in % of P₀", bands, [("P₀", Cells(0)), ("P₂", Cells(1)), ("P₄", Cells(2))]);

        IEnumerable<string> Cells(int pole) => Enumerable.Range(pole * bins, bins).Select(row =>
        {
            double monopole = model[row % bins];
            return BandTable.Percent(new((power.Estimate.Mean[row] - model[row]) / monopole, power.Estimate.Error[row] / monopole));
        });
    }

    /// <summary>The spectrum is isotropic, so only the first third of each row, which takes P₀, has anything to act on.</summary>
    private static double[] Windowed(PowerSpectrum spectrum, string folder)
    {
        double[] theory = [.. NpyArray.Read(Path.Combine(folder, "window_k.npy")).Select(spectrum.At)];
        double[] matrix = NpyArray.Read(Path.Combine(folder, "window_matrix.npy"));
        return [.. matrix.Chunk(3 * theory.Length).Select(row => row.Zip(theory, (weight, power) => weight * power).Sum())];
    }
}
