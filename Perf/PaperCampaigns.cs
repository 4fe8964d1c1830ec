namespace CovFlow.Perf;

/// <summary>The campaigns of the papers, which both the timings and the validation use.</summary>
internal static class PaperCampaigns
{
    /// <summary>The lognormal box of Baratta et al. (2020).</summary>
    public static CampaignSettings Field(string table = "class_linear_z0.dat") => new()
    {
        Grid = new() { Size = 256, Box = 1200 },
        Spectrum = new() { File = Repository.Table(table), Target = SpectrumTarget.Aliased },
    };

    public static CampaignSettings WithObjects(this CampaignSettings field, Interpolation interpolation = Interpolation.Trilinear) =>
        field with { Catalogue = new() { Density = 0.01, Interpolation = interpolation } };

    public static CampaignSettings ToTable(this CampaignSettings settings) =>
        settings with { Spectrum = settings.Spectrum with { Target = SpectrumTarget.Table } };

    public static CampaignSettings Tabulated(this CampaignSettings settings) =>
        settings with { Distribution = new() { Kind = DistributionKind.Table, File = Repository.Table("brown_pdf.txt") } };

    /// <summary>Their light cone, in the smallest round box that holds it.</summary>
    public static CampaignSettings Cone(int size, double density = 0.01) => Field() with
    {
        Grid = new() { Size = size, Box = 1730 },
        Catalogue = new() { Density = density },
        LightCone = new() { ZMin = 0.2, ZMax = 0.3 },
        AngularPower = new() { Nside = 512, Lmax = 1000 },
    };

    public static CampaignSettings Moving(this CampaignSettings settings) =>
        settings with { Statistics = [Multipoles.Key], Velocities = new() { Model = VelocityModel.Dispersion, Alpha = 0.5, Rms = 500 } };
}
