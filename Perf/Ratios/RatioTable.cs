using System.Runtime.Intrinsics.X86;

namespace CovFlow.Perf;

/// <summary>The speed targets, each measured beside its yardstick, as a Markdown table.</summary>
internal static class RatioTable
{
    private const double Gibibyte = 1 << 30;

    private static readonly Row[] Rows =
    [
        .. ((int[])[128, 256, 384, 512]).Select(size => InF("fft", $"FFT pair, {size}³", $"fft {size}", 0.65, size)),
        InF("fft", "FFT pair, AVX2 alone", "fft 256", 1) with { WithoutAvx512 = true },
        InF("field", "Lognormal field with its P(k)", "field", 1),
        new("field", "The same with a tabulated distribution", "tabulated", 1.25, "lognormal", () => Trial.Best("field").Seconds),
        new("field", "Field with gravity's tail and its P(k)", "gravity", 1.25, "lognormal", () => Trial.Best("non-linear").Seconds),
        InF("catalogue", "Trilinear catalogue, density 0.01, interlaced PCS P(k)", "catalogue", 5),
        InF("cone", "Cone 0.2 < z < 0.3, density 0.01, C_ℓ at nside 512 to ℓ = 1000", "cone", 4.5),
        new("cone", "Its harmonic transform", "harmonics", 0.75, "healpy", () => Yardsticks.Healpy(512, 1000)),
        InF("motion", "2LPT with its P(k)", "2lpt", 14),
        InF("motion", "Catalogue, density 0.01, with velocities and multipoles", "moving", 16),
        InF("pm", "Particle mesh with its P(k): 128³ particles, 256³ mesh, 8 steps", "pm", 10),
        Narrow("pm", "Particle mesh"),
        InF("galaxies", "8 million 2LPT galaxies with their multipoles", "galaxies", 8) with { SparseWorkload = "galaxies-sparse" },
        Narrow("galaxies", "Galaxies"),
        InF("survey", "A survey like BOSS North on cells of 7 Mpc/h, with multipoles to k = 0.25", "survey", 16) with { MostGibibytes = 2 },
        Narrow("survey", "The survey"),
        InF("setup", "Set-up, 125 aliases", "set-up field", 5),
        InF("setup", "Set-up, table, for trilinear objects", "set-up catalogue-table", 40),
        InF("setup", "Set-up, table, for a tabulated distribution", "set-up tabulated", 100),
        InF("setup", "Set-up, gravity's tail", "set-up gravity", 300),
        InF("setup", "Set-up, with the fit of 8 million galaxies", "set-up galaxies-fitted", 1000),
        .. ((string[])["field", "catalogue", "cone", "pm", "galaxies", "survey"]).SelectMany(campaign => (Row[])
        [
            Threaded($"Two threads: {campaign}", "two", campaign),
            Threaded($"Two threads on one realisation: {campaign}", "shared", campaign),
        ]),
        new("large", "1024³ field", "field-1024", 1.5, "64 × 256³", () => 64 * Trial.Best("field").Seconds) { MostGibibytes = 6.5 },
        InF("large", "1024³ cone of 110 million objects", "cone-1024", 3, 1024) with { MostGibibytes = 8 },
    ];

    /// <param name="keys">The rows to measure; all, if there are none.</param>
    public static int Print(string[] keys)
    {
        string[] known = [.. Rows.Select(row => row.Key).Distinct()];
        if (keys.Except(known).FirstOrDefault() is { } unknown)
        {
            Console.Error.WriteLine($"There is no row '{unknown}'. Choose from {string.Join(", ", known)}.");
            return 2;
        }

        Console.WriteLine("| Work | Seconds | Yardstick | Ratio | Target |\n|---|---|---|---|---|");
        foreach (Row row in Rows.Where(row => keys.Length == 0 || keys.Contains(row.Key)))
        {
            if (row.WithoutAvx512 && !Avx512F.IsSupported)
            {
                Console.WriteLine($"| {row.Work} | | This processor has no AVX-512 | | ≤ {row.Target} |");
                continue;
            }

            double yardstick = row.Yardstick();
            Trial trial = Trial.Best(row.Workload, row.Key is "large" or "fft" or "setup" ? 1 : 3, row.WithoutAvx512);
            double ratio = row.IsSpeedUp ? yardstick / trial.Seconds : trial.Seconds / yardstick, peak = trial.PeakBytes / Gibibyte;
            string target =
                Verdict($"{(row.IsSpeedUp ? "≥" : "≤")} {row.Target}", row.IsSpeedUp ? ratio >= row.Target : ratio <= row.Target);
            Console.WriteLine($"| {row.Work} | {trial.Seconds:G3} | {row.Unit} = {yardstick:G3} s | {ratio:F2} | {target} |");
            if (row.MostGibibytes is { } most)
                Console.WriteLine($"| Its peak memory | | | {peak:F2} GiB | {Verdict($"≤ {most} GiB", peak <= most)} |");
            if (row.SparseWorkload is { } sparse)
                PrintMemoryGrowth(peak, Trial.Of(sparse).PeakBytes / Gibibyte);
        }

        return 0;
    }

    private static void PrintMemoryGrowth(double peak, double sparsePeak)
    {
        const double MostGrowth = 1.1;
        double growth = peak / sparsePeak;
        string target = Verdict($"≤ {MostGrowth}", growth <= MostGrowth);
        Console.WriteLine($"| Its peak memory | | a tenth of the objects = {sparsePeak:F2} GiB | {growth:F2} | {target} |");
    }

    private static string Verdict(string target, bool isMet) => isMet ? target : $"{target}, missed";

    private static Row InF(string key, string work, string workload, double target, int size = 256) =>
        new(key, work, workload, target, size == 256 ? "F" : $"F({size})", () => Yardsticks.Fftw(size));

    private static Row Narrow(string campaign, string work) =>
        new(campaign, $"{work}, AVX2 alone", campaign, 1.4, "AVX-512", () => Trial.Best(campaign).Seconds) { WithoutAvx512 = true };

    private static Row Threaded(string work, string mode, string campaign) =>
        new("threads", work, $"{mode} {campaign}", 1.8, "one thread", () => Trial.Best(campaign).Seconds) { IsSpeedUp = true };

    private sealed record Row(string Key, string Work, string Workload, double Target, string Unit, Func<double> Yardstick)
    {
        public bool WithoutAvx512 { get; init; }

        public bool IsSpeedUp { get; init; }

        public double? MostGibibytes { get; init; }

        /// <summary>The same work with a tenth of the objects, which should need as much memory.</summary>
        public string? SparseWorkload { get; init; }
    }
}
