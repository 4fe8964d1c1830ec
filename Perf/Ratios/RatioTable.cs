using static CovFlow.Perf.PaperCampaigns;

namespace CovFlow.Perf;

/// <summary>The speed targets, each measured beside its yardstick, as a Markdown table.</summary>
internal static class RatioTable
{
    private static readonly Row[] Rows =
    [
        InF("fft", "FFT pair, 256³", 0.9, () => Task.FromResult(Timings.FftPair(256))),
        InF("field", "Lognormal field with its P(k)", 1.6, () => Timings.RealisationAsync(Field(), 30)),
        InF("catalogue", "Trilinear catalogue, density 0.01, interlaced PCS P(k)", 10, () => Timings.RealisationAsync(Field().WithObjects(), 8)),
        InF("cone", "Cone 0.2 < z < 0.3, density 0.01, C_ℓ at nside 512 to ℓ = 1000", 4.5, () => Timings.RealisationAsync(Cone(256), 10)),
        new("harmonics", "Harmonic transform, nside 512 to ℓ = 1000", 1.2, () => Task.FromResult(Timings.Harmonics(512, 1000)), "healpy", () => Task.FromResult(Yardsticks.Healpy(512, 1000))),
        InF("motion", "2LPT with its P(k)", 14, () => Timings.RealisationAsync(Field() with { Lagrangian = new() { Scheme = LagrangianScheme.SecondOrder } }, 6)),
        InF("motion", "Catalogue, density 0.01, with velocities and multipoles", 16, () => Timings.RealisationAsync(Field().WithObjects().Moving(), 6)),
        InF("setup", "Set-up, 125 aliases", 20, () => Task.FromResult(Timings.SetUp(Field()))),
        InF("setup", "Set-up, table, for trilinear objects", 40, () => Task.FromResult(Timings.SetUp(Field().WithObjects().ToTable()))),
        InF("setup", "Set-up, table, for a tabulated distribution", 100, () => Task.FromResult(Timings.SetUp(Field().ToTable().Tabulated()))),
        new("tabulated", "Field with a tabulated distribution", 1.25, () => Timings.RealisationAsync(Field().ToTable().Tabulated(), 30), "lognormal", () => Timings.RealisationAsync(Field(), 30)),
    ];

    /// <param name="keys">The rows to measure; all, if there are none.</param>
    public static async Task<int> PrintAsync(string[] keys)
    {
        if (keys.Except(Rows.Select(row => row.Key)).FirstOrDefault() is { } unknown)
        {
            Console.Error.WriteLine($"There is no row '{unknown}'. Choose from {string.Join(", ", Rows.Select(row => row.Key).Distinct())}.");
            return 2;
        }

        Console.WriteLine("| Work | Seconds | Yardstick | Ratio | Target |\n|---|---|---|---|---|");
        foreach (Row row in Rows.Where(row => keys.Length == 0 || keys.Contains(row.Key)))
        {
            double yardstick = await row.Yardstick(), seconds = await row.Seconds(), ratio = seconds / yardstick;
            Console.WriteLine($"| {row.Work} | {seconds:G3} | {row.Unit} = {yardstick:G3} s | {ratio:G3} | ≤ {row.Target}{(ratio > row.Target ? ", missed" : "")} |");
        }

        return 0;
    }

    private static Row InF(string key, string work, double target, Func<Task<double>> seconds, int size = 256) =>
        new(key, work, target, seconds, size == 256 ? "F" : $"F({size})", () => Task.FromResult(Yardsticks.Fftw(size)));

    private sealed record Row(string Key, string Work, double Target, Func<Task<double>> Seconds, string Unit, Func<Task<double>> Yardstick);
}
