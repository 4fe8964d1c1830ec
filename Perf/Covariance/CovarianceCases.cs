using static CovFlow.Perf.MatterCampaigns;

namespace CovFlow.Perf;

/// <summary>A campaign whose covariance is held against a reference.</summary>
/// <param name="Name">What the command line and its folder call it.</param>
internal sealed record CovarianceCase(string Name, string Label, CampaignSettings Settings);

/// <summary>Cases that share a reference: a published suite, or else one of our own campaigns.</summary>
/// <param name="SmoothTable">The spectrum that every mean is divided by, so that boxes with different modes can be compared.</param>
internal sealed record CaseGroup(string Title, Band[] Bands, string SmoothTable, CovarianceCase[] Cases)
{
    public BandFigures[]? Suite { get; init; }

    public CovarianceCase? OwnReference { get; init; }
}

/// <summary>Every comparison that the covariance command makes.</summary>
internal static class CovarianceCases
{
    public static readonly CaseGroup[] All =
    [
        AgainstQuijote(),
        AgainstParticleMesh("z1", "z = 1", AtRedshiftOne),
        AgainstParticleMesh("sigma8", "σ8 = 0.7", WithLowSigma8),
    ];

    private static CaseGroup AgainstQuijote()
    {
        CovarianceCase[] cases =
        [
            new("pm", "pm", Particles(LagrangianScheme.ParticleMesh, 96, realisations: 1000)),
            new("gravity-field-4", "gravity, field, 4 Mpc/h", Gravity(96, cell: 4, objects: null)),
            new("gravity-tophat-4", "gravity, top-hat, 4 Mpc/h", Gravity(96, cell: 4, Interpolation.TopHat)),
            new("gravity-trilinear-4", "gravity, trilinear, 4 Mpc/h", Gravity(96, cell: 4, Interpolation.Trilinear)),
            new("gravity-field-6", "gravity, field, 6 Mpc/h", Gravity(64, cell: 6, objects: null)),
            new("gravity-tophat-6", "gravity, top-hat, 6 Mpc/h", Gravity(64, cell: 6, Interpolation.TopHat)),
            new("gravity-trilinear-6", "gravity, trilinear, 6 Mpc/h", Gravity(64, cell: 6, Interpolation.Trilinear)),
            new("lognormal-field", "lognormal, field", Lognormal(objects: null)),
            new("lognormal-trilinear", "lognormal, trilinear", Lognormal(Interpolation.Trilinear)),
            new("alpt", "ALPT", Particles(LagrangianScheme.Alpt, 64, realisations: 500)),
            new("2lpt", "2LPT", Particles(LagrangianScheme.SecondOrder, 64, realisations: 500)),
        ];
        return new("Quijote", [.. Suites.Quijote.Select(figures => figures.Band)], HalofitTable, cases) { Suite = Suites.Quijote };
    }

    private static CaseGroup AgainstParticleMesh(string prefix, string title, Func<CampaignSettings, CampaignSettings> vary)
    {
        const double GreatestK = 0.3;
        Band[] bands = [.. Suites.Quijote.Select(figures => figures.Band).Where(band => band.High <= GreatestK)];
        CovarianceCase[] cases =
        [
            new($"{prefix}-field", $"{title}, field", vary(Gravity(64, cell: 6, objects: null))),
            new($"{prefix}-trilinear", $"{title}, trilinear", vary(Gravity(64, cell: 6, Interpolation.Trilinear))),
        ];
        CampaignSettings particleMesh = vary(Particles(LagrangianScheme.ParticleMesh, 64, realisations: 1000));
        return new($"pm at {title}", bands, HalofitTable, cases) { OwnReference = new($"{prefix}-pm", "pm", particleMesh) };
    }

    private static CampaignSettings Gravity(int size, double cell, Interpolation? objects) =>
        Transformed(DistributionKind.Gravity, size, cell, realisations: 2000, objects);

    private static CampaignSettings Lognormal(Interpolation? objects) =>
        Transformed(DistributionKind.Lognormal, 64, cell: 5, realisations: 2000, objects);
}
