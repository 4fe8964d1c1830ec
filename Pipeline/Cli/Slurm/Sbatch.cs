using System.ComponentModel;
using System.Diagnostics;
using System.Text.RegularExpressions;

namespace CovFlow.Cli;

/// <summary>Slurm's sbatch program.</summary>
internal sealed partial class Sbatch(string program)
{
    public static Sbatch Find()
    {
        string path = Environment.GetEnvironmentVariable("PATH") ?? "";
        foreach (string folder in path.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries))
        {
            string candidate = Path.GetFullPath(Path.Combine(folder, "sbatch"));
            if (File.Exists(candidate))
                return new(candidate);
        }
        throw new InputException("sbatch is not on PATH. Submit from a cluster's login node, or add --dry-run to see the scripts.");
    }

    /// <summary>Returns the job and, after --wait, whether it succeeded.</summary>
    /// <param name="refusal">How the message begins if there is no job.</param>
    public async Task<(Job Job, bool Succeeded)> SubmitAsync(string script, string[] options, string refusal, TextWriter remarks)
    {
        using Process process = Start(["--parsable", .. options, script]);
        string[] said = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        Match number = JobNumber().Match(said[0]);
        if (!number.Success)
            throw new InputException($"{refusal} sbatch ended with code {process.ExitCode}:\n{(said[1] + said[0]).Trim()}");
        await remarks.WriteAsync(Wording.Printable(said[1]));
        string? cluster = number.Groups[2].Value.Trim() is { Length: > 0 } name ? name : null;
        return (new Job(number.Groups[1].Value, cluster), process.ExitCode == 0);
    }

    [GeneratedRegex("^([0-9]+)(?:;(.*))?$", RegexOptions.Multiline)]
    private static partial Regex JobNumber();

    private Process Start(string[] arguments)
    {
        try
        {
            return Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        }
        catch (Win32Exception error)
        {
            throw new IOException($"{program} cannot be run: {error.Message}", error);
        }
    }
}
