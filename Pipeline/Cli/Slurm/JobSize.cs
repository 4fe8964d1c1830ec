namespace CovFlow.Cli;

/// <summary>What a job asks Slurm for: the plan's figures, with room for a slower node.</summary>
internal sealed record JobSize(int Processors, long Mebibytes, long Minutes)
{
    private const double MemoryMargin = 1.25, TimeMargin = 2, MergedBytesPerMinute = 300e6;
    private const long SpareMebibytes = 256, SpareMinutes = 10, MinutesInAYear = 365 * 24 * 60;

    public static JobSize OfShard(CampaignPlan plan, int shards)
    {
        // Shards share the realisations, but each sets up, and writes matrices of the full size.
        double making = (plan.RunTime - plan.WritingTime).TotalMinutes / shards;
        return new(plan.Threads, MemoryOf(plan), LimitFor(plan.SetUpTime.TotalMinutes + making + plan.WritingTime.TotalMinutes));
    }

    public static JobSize OfMerge(CampaignPlan plan) => new(1, MemoryOf(plan), LimitFor(plan.DiskBytes / MergedBytesPerMinute));

    private static long MemoryOf(CampaignPlan plan) => (long)Math.Ceiling(MemoryMargin * plan.MemoryBytes / (1 << 20)) + SpareMebibytes;

    private static long LimitFor(double minutes) => Math.Min((long)Math.Ceiling(TimeMargin * minutes) + SpareMinutes, MinutesInAYear);
}
