namespace CovFlow.Perf;

/// <summary>Boxes of matter in real space, with Quijote's cosmology.</summary>
internal static class MatterCampaigns
{
    public static readonly string HalofitTable = Repository.Table("class_halofit_quijote_z0.dat");

    public static CampaignSettings AtRedshiftOne(CampaignSettings settings) => settings with { Redshift = 1 };

    /// <summary>A table keeps its own amplitude, so this takes the built-in spectrum.</summary>
    public static CampaignSettings WithLowSigma8(CampaignSettings settings) =>
        settings with { Cosmology = settings.Cosmology with { Sigma8 = 0.7 }, Spectrum = settings.Spectrum with { File = null } };

    public static CampaignSettings Particles(LagrangianScheme scheme, int size, int realisations) =>
        Box(size, cell: 5, realisations) with { Lagrangian = new() { Scheme = scheme } };

    /// <param name="objects">How objects are drawn from the field; null to measure the field itself.</param>
    public static CampaignSettings Transformed(DistributionKind kind, int size, double cell, int realisations, Interpolation? objects)
    {
        CampaignSettings box = Box(size, cell, realisations);
        CampaignSettings field = box with
        {
            Spectrum = box.Spectrum with { Nonlinear = NonlinearModel.Halofit },
            Distribution = new() { Kind = kind },
        };
        return objects is { } interpolation
            ? field with { Catalogue = new() { Density = 0.02, Interpolation = interpolation } }
            : field with { FieldPower = new() { Trispectrum = false } };
    }

    /// <summary>The bins are narrow, and none straddles the edge of a band.</summary>
    private static CampaignSettings Box(int size, double cell, int realisations) => new()
    {
        Realisations = realisations,
        Grid = new() { Size = size, Box = size * cell },
        Cosmology = new() { OmegaM = 0.3175, OmegaB = 0.049, H = 0.6711, NS = 0.9624, Sigma8 = 0.834 },
        Spectrum = new() { File = Repository.Table("class_linear_quijote_z0.dat") },
        Bins = new() { Edges = [.. Enumerable.Range(5, 46).Select(hundredths => hundredths / 100.0)] },
    };
}
