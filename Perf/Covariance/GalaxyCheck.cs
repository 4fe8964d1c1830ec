namespace CovFlow.Perf;

/// <summary>Fits galaxies to published multipoles, and holds the mocks' mean and variance against the published ones.</summary>
internal static class GalaxyCheck
{
    private static readonly Band[] Bands = [new(0.05, 0.1), new(0.1, 0.15), new(0.15, 0.2), new(0.2, 0.25), new(0.25, 0.3)];

    private static readonly Case[] Cases =
    [
        new("LRG", "desi_lrg_mean.txt", "desi_lrg_covariance.npy", Abacus(redshift: 0.8), Density: 1e-3),
        new("QSO", "desi_qso_mean.txt", "desi_qso_covariance.npy", Abacus(redshift: 1.4), Density: 1.27e-4),
        new("ELG", "unit_elg_multipoles.dat", CovarianceFile: null, Unit(), Density: 3.17e-3),
    ];

    public static async Task<int> RunAsync(string folder)
    {
        string[] files = [.. Cases.SelectMany(item => (string?[])[item.MeanFile, item.CovarianceFile]).OfType<string>()];
        if (!PublishedFiles.AreIn(folder, files))
            return 2;

        List<(string, IEnumerable<string>)> means = [], variances = [];
        foreach (Case item in Cases)
        {
            MultipoleComparison comparison = await CompareAsync(item, Path.GetFullPath(folder));
            foreach (int pole in (int[])[0, 1])
            {
                string label = $"{item.Name}, {MultipoleComparison.PoleNames[pole]}";
                means.Add((label, Bands.Select(band => BandTable.Percent(comparison.Offset(pole, band)))));
                if (item.CovarianceFile is null)
                    continue;
                double[] covariance = NpyArray.Read(Path.Combine(folder, item.CovarianceFile));
                variances.Add((label, Bands.Select(band => BandTable.Ratio(comparison.VarianceRatio(pole, band, covariance)))));
            }
        }

        BandTable.Print("Variance over that of the EZmocks", Bands, variances);
        BandTable.Print("Mean less the target, in % of its P₀", Bands, means);
        return 0;
    }

    private static async Task<MultipoleComparison> CompareAsync(Case item, string folder)
    {
        string target = Path.Combine(folder, item.MeanFile);
        CampaignSettings settings = item.Box with { Tracers = [new() { Name = item.Name, Density = item.Density, Fit = target }] };
        Samples ours = (await Samples.OfAsync($"galaxies-{item.Name}", settings))[Multipoles.Key];
        return new MultipoleComparison(ours, MultipoleFile.Read(target, []));
    }

    private static CampaignSettings Abacus(double redshift) => Box(redshift) with
    {
        Cosmology = new() { OmegaM = 0.3152 },
        Spectrum = new() { File = Repository.Table("class_linear_abacus_z0.dat") },
    };

    private static CampaignSettings Unit() => Box(redshift: 0.9873) with
    {
        Cosmology = new() { OmegaM = 0.3089, OmegaB = 0.0486, H = 0.6774, NS = 0.9667, Sigma8 = 0.8147 },
    };

    private static CampaignSettings Box(double redshift) => new()
    {
        Realisations = 1000,
        Redshift = redshift,
        Statistics = [Multipoles.Key],
        Grid = new() { Size = 64, Box = 500 },
        Lagrangian = new() { Scheme = LagrangianScheme.SecondOrder },
        Bins = new() { Edges = [.. Enumerable.Range(5, 26).Select(hundredths => hundredths / 100.0)] },
    };

    /// <param name="CovarianceFile">That of one box, with all the bins of P₀ and then those of P₂.</param>
    private sealed record Case(string Name, string MeanFile, string? CovarianceFile, CampaignSettings Box, double Density);
}
