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

    public string CacheFolder => Path.Combine(Folder, "cache");

    /// <summary>Holds the scripts and the logs.</summary>
    public string JobFolder => Path.Combine(Folder, "slurm");

    /// <summary>A shard's folder is this, followed by its number.</summary>
    public string ShardPrefix => Path.Combine(Folder, "shard-");
}
