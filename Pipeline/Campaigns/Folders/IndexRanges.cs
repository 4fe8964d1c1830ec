namespace CovFlow.Campaigns;

/// <summary>A rising sequence of realisations in words, such as "3, 7–12, 20–98 in steps of 3".</summary>
internal sealed class IndexRanges
{
    private const int MostNamed = 30;

    private readonly List<(long First, long Step, long Length)> runs = [];
    private long unnamed;

    public long Count { get; private set; }

    /// <summary>Those below <paramref name="wanted"/> that are not among the rising <paramref name="present"/>.</summary>
    public static IndexRanges Missing(IEnumerable<long> present, long wanted)
    {
        var missing = new IndexRanges();
        long next = 0;
        foreach (long index in present.TakeWhile(index => index < wanted).Append(wanted))
        {
            for (; next < index; next++)
                missing.Add(next);
            next++;
        }

        return missing;
    }

    public override string ToString() => string.Join(", ", runs.Select(InWords)) + (unnamed > 0 ? $", and {unnamed} more" : "");

    private static string InWords((long First, long Step, long Length) run)
    {
        long last = run.First + (run.Step * (run.Length - 1));
        return run switch
        {
            { Length: 1 } => $"{run.First}",
            { Length: 2 } => $"{run.First}, {last}",
            { Step: 1 } => $"{run.First}–{last}",
            _ => $"{run.First}–{last} in steps of {run.Step}",
        };
    }

    private void Add(long index)
    {
        Count++;
        if (unnamed == 0 && runs is [.., var (first, step, length)] && (length == 1 || index == first + (step * length)))
            runs[^1] = (first, (index - first) / length, length + 1);
        else if (runs.Count < MostNamed)
            runs.Add((index, 1, 1));
        else
            unnamed++;
    }
}
