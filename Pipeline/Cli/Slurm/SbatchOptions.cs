namespace CovFlow.Cli;

/// <summary>The user's own options for sbatch. They go on its command line, where they win over a script's directives.</summary>
internal sealed class SbatchOptions
{
    private static readonly string[] OnlyForShards =
        ["--array", "-a", "--dependency", "-d", "--cpus-per-task", "-c", "--signal", "--hold", "-H", "--exclusive"];

    private static readonly string[] OnlyForMerge = ["--wait", "-W"];

    /// <summary>Each of these replaces the script or withholds the job's number.</summary>
    private static readonly string[] Unusable = ["--wrap", "--test-only", "--quiet", "-Q"];

    private readonly List<(string Name, List<string> Words)> options = [];

    public SbatchOptions(IEnumerable<string> words)
    {
        foreach (string word in words)
        {
            if (word is ['-', _, ..])
                options.Add((word[1] == '-' ? word.Split('=')[0] : word[..2], [word]));
            else if (options is [.., (string name, [string first] last)] && first == name)
                last.Add(word);
            else
                throw new InputException($"'{word}' is not an option of sbatch. Write them as in -- --partition=long --time=12:00:00.");
        }

        if (Unusable.FirstOrDefault(name => Has(name)) is { } unusable)
            throw new InputException($"sbatch's {unusable} cannot be used: the merge job needs the number of a real job. Leave it out.");
    }

    /// <param name="queued">The shards' jobs so far.</param>
    public string[] ForShards(IReadOnlyList<Job> queued) => Beside(queued, OnlyForMerge);

    /// <summary>The dependency is afterany, so that what there is gets merged even when a shard fails.</summary>
    public string[] ForMerge(IReadOnlyList<Job> queued) =>
        [.. Beside(queued, OnlyForShards), $"--dependency=afterany:{string.Join(':', queued.Select(job => job.Number))}"];

    /// <summary>sbatch refuses --mem beside these, rather than letting one win.</summary>
    public bool SetsMemoryByProcessor => Has("--mem-per-cpu", "--mem-per-gpu");

    public bool SetsLog => Has("--output", "-o");

    public bool SetsArray => Has("--array", "-a");

    private bool Has(params string[] names) => options.Exists(option => names.Contains(option.Name));

    /// <summary>Given several clusters, sbatch chooses anew for each job. All must follow the first, for the merge to wait.</summary>
    private string[] Beside(IReadOnlyList<Job> queued, string[] leftOut) => queued is [{ Cluster: { } cluster }, ..]
        ? [.. Without([.. leftOut, "--clusters", "--cluster", "-M"]), $"--clusters={cluster}"]
        : Without(leftOut);

    private string[] Without(string[] names) =>
        [.. options.Where(option => !names.Contains(option.Name)).SelectMany(option => option.Words)];
}
