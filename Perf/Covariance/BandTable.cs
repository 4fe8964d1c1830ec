namespace CovFlow.Perf;

/// <summary>Prints Markdown tables with a column for each band of k.</summary>
internal static class BandTable
{
    public static string Ratio(Measured ratio) => $"{ratio.Value:F2} ± {ratio.Error:F2}";

    public static string Percent(Measured share) => $"{100 * share.Value:+0.0;−0.0;0.0} ± {100 * share.Error:F1}";

    public static void Print(string title, Band[] bands, IEnumerable<(string Label, IEnumerable<string> Cells)> rows)
    {
        Console.WriteLine($"## {title}");
        Console.WriteLine($"| k, h/Mpc | {string.Join(" | ", bands.Select(band => $"{band.Low}–{band.High}"))} |");
        Console.WriteLine($"|---|{string.Concat(bands.Select(_ => "---|"))}");
        foreach (var (label, cells) in rows)
            Console.WriteLine($"| {label} | {string.Join(" | ", cells)} |");
    }
}
