using System.Diagnostics;
using System.Text.Json;

namespace CovFlow.Perf;

/// <summary>What one piece of work cost, in a process of its own so that nothing else has warmed it or used its memory.</summary>
/// <param name="Seconds">For one more realisation, if it is a campaign.</param>
/// <param name="PeakBytes">The largest resident size of the process.</param>
/// <param name="AllocatedBytes">Managed allocations for one more realisation.</param>
/// <param name="WholeSeconds">For the whole of a short campaign, with its set-up.</param>
internal sealed record Trial(double Seconds, long PeakBytes = 0, long AllocatedBytes = 0, double WholeSeconds = 0)
{
    /// <param name="name">One of the <see cref="Workloads"/>.</param>
    public static Trial Of(string name, bool withoutAvx512 = false)
    {
        var start = new ProcessStartInfo("dotnet", [typeof(Trial).Assembly.Location, "trial", name]);
        if (withoutAvx512)
            start.Environment["DOTNET_EnableAVX512"] = "0";
        return JsonSerializer.Deserialize<Trial>(OutputOf(start, $"The trial '{name}' failed."))!;
    }

    /// <summary>The quickest of a few, as the yardsticks are: other work on the machine can only add time.</summary>
    public static Trial Best(string name, int tries = 3, bool withoutAvx512 = false) =>
        Enumerable.Range(0, tries).Select(_ => Of(name, withoutAvx512)).MinBy(trial => trial.Seconds)!;

    public static async Task<int> PrintAsync(string name)
    {
        Trial trial = await Workloads.RunAsync(name);
        using var self = Process.GetCurrentProcess();
        Console.WriteLine(JsonSerializer.Serialize(trial.PeakBytes > 0 ? trial : trial with { PeakBytes = self.PeakWorkingSet64 }));
        return 0;
    }

    public static string OutputOf(ProcessStartInfo start, string complaint)
    {
        start.RedirectStandardOutput = true;
        using Process process = Process.Start(start) ?? throw new InvalidOperationException(complaint);
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException(complaint);
    }
}
