namespace CovFlow.Cli;

/// <summary>--out, --threads, --memory and --cache.</summary>
internal sealed class ResourceOptions
{
    private readonly Option<string> folder;
    private readonly Option<int?> threads =
        new("--threads") { Description = "The most threads that compute at once. Default: one a processor.", HelpName = "N" };
    private readonly Option<string> memory = new("--memory") { Description = "The most memory to use, such as 8GiB.", HelpName = "SIZE" };
    private readonly Option<string> cache = new("--cache") { Description = "Where solved set-ups are kept, or none.", HelpName = "DIR" };

    public ResourceOptions(Command command, string folderHelp, bool folderRequired = false)
    {
        folder = new("--out") { Description = folderHelp, HelpName = "DIR", Required = folderRequired };
        command.Add(folder);
        command.Add(threads);
        command.Add(memory);
        command.Add(cache);
    }

    public RunOptions Read(ParseResult parsed)
    {
        long? bytes = null;
        if (parsed.GetValue(memory) is { } text)
            bytes = ByteSize.TryParse(text, out long size)
                ? size
                : throw new InputException($"--memory {text} is not a size. Give a unit, as in 8GiB or 500MiB.");
        return new RunOptions
        {
            Folder = parsed.GetValue(folder),
            Threads = parsed.GetValue(threads) ?? Environment.ProcessorCount,
            MemoryBytes = bytes,
            CacheFolder = CacheFolder(parsed),
        };
    }

    /// <summary>--cache or COVFLOW_CACHE, where "none" or nothing turns the cache off; or else the user's own cache folder.</summary>
    private string? CacheFolder(ParseResult parsed)
    {
        if ((parsed.GetValue(cache) ?? Environment.GetEnvironmentVariable("COVFLOW_CACHE")) is { } chosen)
            return chosen is "" or "none" ? null : chosen;
        if (Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is { Length: > 0 } caches)
            return Path.Combine(caches, "covflow");
        string home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        return home.Length > 0 ? Path.Combine(home, ".cache", "covflow") : null;
    }
}
