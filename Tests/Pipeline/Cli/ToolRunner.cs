using System.Diagnostics;
using CovFlow.Cli;

namespace CovFlow.Tests.Cli;

internal sealed record ToolResult(int Code, string Out, string Error);

/// <summary>Runs the command-line tool, in this process or in one of its own.</summary>
internal static class ToolRunner
{
    public static async Task<ToolResult> RunAsync(params string[] args)
    {
        using StringWriter output = new(), error = new();
        int code = await Tool.RunAsync(args, new Streams(output, error, IsTerminal: false));
        return new(code, output.ToString(), error.ToString());
    }

    public static Process Start(params string[] args) => Process.Start(
        new ProcessStartInfo(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", [typeof(Tool).Assembly.Location, .. args])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;

    /// <summary>A campaign file of lognormal fields, with more lines at its end.</summary>
    public static string WriteCampaign(this TestFiles files, string more = "", int size = 16, long realisations = 20) => files.Write(
        "box.toml", $"realisations = {realisations}\n[grid]\nsize = {size}\nbox = 400\n[spectrum]\nfile = '{Samples.Table()}'\n{more}\n");
}
