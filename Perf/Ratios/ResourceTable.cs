namespace CovFlow.Perf;

/// <summary>What <c>plan</c> predicts beside what a run then takes, on one thread, as a Markdown table.</summary>
internal static class ResourceTable
{
    private static readonly string[] Campaigns =
    [
        "field", "catalogue", "cone", "cone-dense", "mask RING", "mask NESTED", "many-bins", "2lpt", "moving",
        "gravity", "pm", "galaxies", "galaxies-sparse", "galaxies-fitted", "survey",
    ];

    public static int Print(string[] chosen)
    {
        Console.WriteLine("| Campaign | Peak memory | Plan/run | A realisation | Plan/run | All, with set-up | Plan/run | Garbage each |");
        Console.WriteLine("|---|---|---|---|---|---|---|---|");
        foreach (string campaign in chosen.Length > 0 ? chosen : Campaigns)
        {
            Trial planned = Trial.Of($"plan {campaign}"), actual = Trial.Of(campaign);
            Console.WriteLine($"| {campaign} | {actual.PeakBytes >> 20} MiB | {(double)planned.PeakBytes / actual.PeakBytes:F2} "
                + $"| {actual.Seconds:G3} s | {planned.Seconds / actual.Seconds:F2} "
                + $"| {actual.WholeSeconds:G3} s | {planned.WholeSeconds / actual.WholeSeconds:F2} | {actual.AllocatedBytes >> 10} KiB |");
        }

        return 0;
    }
}
