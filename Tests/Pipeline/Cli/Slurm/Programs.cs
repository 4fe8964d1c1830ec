using System.Diagnostics;

namespace CovFlow.Tests.Cli;

/// <summary>Bash scripts that stand in for other programs, and a way to run what calls them.</summary>
internal static class Programs
{
    public static string WriteProgram(this TestFiles files, string name, string body)
    {
        string path = files.Write(name, $"#!/bin/bash\n{body}\n");
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        return path;
    }

    /// <summary>Runs a command in the scratch folder, which is also first on PATH unless the environment says otherwise.</summary>
    public static ToolResult Execute(this TestFiles files, string[] command, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = files.Folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["PATH"] = $"{files.Folder}:{start.Environment["PATH"]}";
        foreach ((string name, string value) in environment)
            start.Environment[name] = value;
        using Process process = Process.Start(start)!;
        Task<string> error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new(process.ExitCode, output, error.Result);
    }

    /// <summary>The words that <c>printf '%s\0'</c> wrote.</summary>
    public static string[] Words(string printed) => printed.Split('\0')[..^1];
}

/// <summary>Slurm's scripts need bash.</summary>
internal sealed class BashFactAttribute : FactAttribute
{
    public BashFactAttribute() => Skip = File.Exists("/bin/bash") ? null : "There is no bash.";
}

internal sealed class BashTheoryAttribute : TheoryAttribute
{
    public BashTheoryAttribute() => Skip = new BashFactAttribute().Skip;
}
