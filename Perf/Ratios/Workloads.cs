using System.Globalization;
using static CovFlow.Perf.PaperCampaigns;

namespace CovFlow.Perf;

/// <summary>The work that is timed, by name: a campaign, perhaps after "two", "shared" or "plan", or a kernel.</summary>
internal static class Workloads
{
    /// <summary>The density at which the paper's cone holds 110 million objects.</summary>
    private const double PapersDensity = 0.067;

    private static readonly Lazy<TemporaryMask> NorthernCap = new(TemporaryMask.NorthernCap);

    public static async Task<Trial> RunAsync(string name)
    {
        try
        {
            return await TimeAsync(name);
        }
        finally
        {
            if (NorthernCap.IsValueCreated)
                NorthernCap.Value.Dispose();
        }
    }

    private static async Task<Trial> TimeAsync(string name) => name.Split(' ') switch
    {
        ["fft", var size] => new(Timings.FftPair(int.Parse(size, CultureInfo.InvariantCulture))),
        ["harmonics"] => new(Timings.Harmonics(512, 1000)),
        ["set-up", var campaign] => new(Timings.SetUp(CampaignOf(campaign))),
        ["plan", "mask", var ordering] => await WithLargeMaskAsync(ordering, Timings.PlanAsync),
        ["mask", var ordering] => await WithLargeMaskAsync(ordering, cone => Timings.RealisationAsync(cone, new() { Threads = 1 })),
        ["plan", var campaign] => await Timings.PlanAsync(CampaignOf(campaign)),
        ["two", var campaign] => await Timings.RealisationAsync(CampaignOf(campaign), new() { Threads = 2 }),
        ["shared", var campaign] => await Timings.RealisationAsync(CampaignOf(campaign), RoomForOne(CampaignOf(campaign))),
        _ => await Timings.RealisationAsync(CampaignOf(name), new() { Threads = 1 }),
    };

    private static CampaignSettings CampaignOf(string name) => name switch
    {
        "field" => Field() with { Realisations = 16 },
        "field-1024" => Field() with { Grid = new() { Size = 1024, Box = 4800 }, Realisations = 2 },
        "tabulated" => Field().ToTable().Tabulated() with { Realisations = 16 },
        "non-linear" => Field("class_halofit_z0.dat").ToTable() with { Realisations = 16 },
        "gravity" => CampaignOf("non-linear") with { Distribution = new() { Kind = DistributionKind.Gravity } },
        "catalogue" => Field().WithObjects() with { Realisations = 4 },
        "catalogue-table" => Field().WithObjects().ToTable(),
        "cone" => Cone(256) with { Realisations = 4 },
        "cone-dense" => Cone(256, density: 0.1) with { Realisations = 2 },
        "cone-1024" => Cone(1024, PapersDensity) with { Realisations = 2 },
        "2lpt" => Field() with { Lagrangian = new() { Scheme = LagrangianScheme.SecondOrder }, Realisations = 2 },
        "pm" => Field().ToTable() with
        {
            Grid = new() { Size = 128, Box = 640 },
            Lagrangian = new() { Scheme = LagrangianScheme.ParticleMesh, Steps = 8, ForceMesh = 2 },
            Realisations = 4,
        },
        "galaxies" => Galaxies(new() { Density = 1e-3, Bias = 2, Dispersion = 300 }),
        "galaxies-sparse" => Galaxies(new() { Density = 1e-4, Bias = 2, Dispersion = 300 }),
        "galaxies-fitted" => Galaxies(new() { Density = 1e-3, Fit = Repository.Table("galaxy_multipoles.txt") }),
        "survey" => Galaxies(new() { Density = 1.5e-4, Bias = 2, Dispersion = 200 }) with
        {
            Realisations = 2,
            Redshift = null,
            Statistics = [SurveyPower.Key],
            Grid = new() { Cell = 7 },
            LightCone = new() { ZMin = 0.5, ZMax = 0.75, Mask = NorthernCap.Value.FilePath },
            Bins = new() { KMin = 0, KMax = 0.25, Width = 0.005 },
        },
        "moving" => Field().WithObjects().Moving() with { Realisations = 2 },
        "many-bins" => Cone(32, density: 3e-5) with
        {
            Realisations = 200,
            Spectrum = new() { File = Repository.Table("class_linear_z0.dat") },
            LightCone = new() { ZMin = 0.1, ZMax = 0.3 },
            AngularPower = new() { Nside = 32, Lmax = 92, ZEdges = [0.1, 0.12, 0.14, 0.16, 0.18, 0.2, 0.22, 0.24, 0.26, 0.28, 0.3] },
        },
        _ => throw new ArgumentException($"There is no workload '{name}'.", nameof(name)),
    };

    /// <summary>A box like those of DESI's mocks. It holds 8 million galaxies at a density of 1e-3.</summary>
    private static CampaignSettings Galaxies(TracerSettings tracer) => new()
    {
        Realisations = 4,
        Redshift = 0.8,
        Statistics = [Multipoles.Key],
        Grid = new() { Size = 256, Box = 2000 },
        Spectrum = new() { File = Repository.Table("class_linear_z0.dat") },
        Lagrangian = new() { Scheme = LagrangianScheme.SecondOrder },
        Tracers = [tracer],
    };

    private static async Task<Trial> WithLargeMaskAsync(string ordering, Func<CampaignSettings, Task<Trial>> work)
    {
        using var mask = TemporaryMask.Large(ordering);
        CampaignSettings cone = CampaignOf("cone");
        return await work(cone with { LightCone = cone.LightCone! with { Mask = mask.FilePath } });
    }

    /// <summary>Two threads, and too little memory for two realisations.</summary>
    private static RunOptions RoomForOne(CampaignSettings settings)
    {
        var roomy = new RunOptions { Threads = 2 };
        return roomy with { MemoryBytes = ResourcePlan.For(new Blueprint(settings), roomy).PeakBytes };
    }
}
