using System.Globalization;

namespace CovFlow;

/// <summary>The most memory that this process can take, and what sets that.</summary>
internal readonly record struct MemoryLimit(long Bytes, string Source)
{
    /// <summary>The runtime, the compiled code and the managed heap.</summary>
    public const long RuntimeBytes = 75 << 20;

    /// <param name="root">Where /proc and /sys are found.</param>
    public static MemoryLimit Find(long? requested, string root = "/")
    {
        MemoryLimit[] limits =
        [
            new(requested ?? long.MaxValue, "the limit that was asked for"),
            new(CgroupLimit(root), "the cgroup limit"),
            new(Available(root) ?? UnusedByRuntimesAccount(), "what the machine has free"),
        ];
        return limits.MinBy(limit => limit.Bytes);
    }

    /// <summary>Refuses work that needs more than the limit, with the runtime's own share.</summary>
    public void Require(long bytes, string work, string remedy = "", string? setting = null)
    {
        long needed = bytes + RuntimeBytes;
        if (needed > Bytes)
            throw new InputException(
                $"{work} needs {ByteSize.Format(needed)} of memory, but {Source} is {ByteSize.Format(Bytes)}. {remedy}".TrimEnd())
            {
                Setting = setting,
            };
    }

    /// <summary>
    /// For systems with no /proc. At each full collection the runtime asks the system how much memory is in use, to 1% of the whole:
    /// by GlobalMemoryStatusEx on Windows, and by kern.memorystatus_level on macOS.
    /// </summary>
    private static long UnusedByRuntimesAccount()
    {
        GC.Collect();
        GCMemoryInfo memory = GC.GetGCMemoryInfo(GCKind.FullBlocking);
        long unused = memory.TotalAvailableMemoryBytes - memory.MemoryLoadBytes;

        // A limit on the heap takes the place of the total, and the machine's load may exceed it.
        return unused >= 0 ? unused : memory.TotalAvailableMemoryBytes;
    }

    private static long? Available(string root) =>
        Lines(Path.Combine(root, "proc/meminfo")).Where(line => line.StartsWith("MemAvailable:", StringComparison.Ordinal))
            .Select(line => Number(line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[1]) * 1024).FirstOrDefault();

    /// <summary>
    /// The tightest limit on this process's group or any above it, in cgroups version 1 or 2. Slurm sets it on the job, not the task.
    /// </summary>
    private static long CgroupLimit(string root)
    {
        long tightest = long.MaxValue;
        foreach (string[] entry in Lines(Path.Combine(root, "proc/self/cgroup")).Select(line => line.Split(':', 3))
            .Where(parts => parts.Length == 3))
        {
            bool unified = entry[1].Length == 0;
            if (!unified && !entry[1].Split(',').Contains("memory"))
                continue;
            string[] groups = entry[2].Split('/', StringSplitOptions.RemoveEmptyEntries);
            for (int depth = 0; depth <= groups.Length; depth++)
            {
                string file = Path.Combine(
                    [root, "sys/fs/cgroup", unified ? "" : "memory", .. groups[..depth], unified ? "memory.max" : "memory.limit_in_bytes"]);
                tightest = Math.Min(tightest, Lines(file).Select(Number).FirstOrDefault() ?? long.MaxValue);
            }
        }

        return tightest;
    }

    private static long? Number(string text) => long.TryParse(text, CultureInfo.InvariantCulture, out long value) ? value : null;

    private static string[] Lines(string path)
    {
        try
        {
            return File.Exists(path) ? File.ReadAllLines(path) : [];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }
}
