using System.IO.Hashing;

namespace CovFlow.Cli;

/// <summary>A campaign as its jobs will run it. All paths are absolute.</summary>
/// <param name="Launcher">The words that start covflow.</param>
internal sealed record Submission(
    IReadOnlyList<string> Launcher,
    string WorkingFolder,
    string CampaignFile,
    IReadOnlyList<string> Overrides,
    string Folder,
    int Shards)
{
    /// <summary>This very program: a tool's shim or a single file starts by itself, and a dll through dotnet.</summary>
    public static string[] ThisProgram => Environment.ProcessPath switch
    {
        null => throw new IOException("The path of this program cannot be found, so jobs could not start it."),
        string host when Path.GetFileNameWithoutExtension(host) == "dotnet" =>
            [host, Path.Combine(AppContext.BaseDirectory, $"{typeof(Submission).Assembly.GetName().Name}.dll")],
        string program => [program],
    };

    /// <summary>The campaign file as it was when it was submitted.</summary>
    public byte[] CampaignBytes { get; init; } = [];

    /// <summary>Where its relative paths start, if not in its own folder.</summary>
    public string? InputFolder { get; init; }

    /// <summary>Whether the shards are the tasks of one job, or each a job of its own.</summary>
    public bool IsArray { get; init; } = true;

    public bool AsksForMemory { get; init; } = true;

    /// <summary>What the jobs read. It is named after its contents, so that a later submission leaves it alone too.</summary>
    public string CampaignCopy => Path.Combine(JobFolder, $"campaign-{XxHash3.HashToUInt64(CampaignBytes):x16}.toml");

    public string CacheFolder => Path.Combine(Folder, "cache");

    /// <summary>Holds the scripts and the logs.</summary>
    public string JobFolder => Path.Combine(Folder, "slurm");

    /// <summary>A shard's folder is this, followed by its number.</summary>
    public string ShardPrefix => Path.Combine(Folder, "shard-");
}
