namespace CovFlow.Campaigns;

/// <summary>Finds the least count of realisations at which the variances are precise enough, at a cost of O(bins) for each.</summary>
internal sealed class StoppingRule : IDisposable
{
    private readonly (string Name, BinMoments Moments)[] ruled;
    private readonly StoredResults results;
    private readonly double? precision;
    private readonly bool isPaired;
    private long count;
    private long enough = long.MaxValue;

    public StoppingRule(
        IReadOnlyList<StatisticLayout> layouts, IEnumerable<RealisationResult> stored, ConvergenceSettings rule, bool isPaired)
    {
        (precision, this.isPaired) = (rule.Precision, isPaired);
        ruled =
        [
            .. layouts.Where(layout => precision is not null && (rule.Statistics?.Contains(layout.Name) ?? true))
                .Select(layout => (layout.Name, new BinMoments(layout.Bins, isPaired))),
        ];
        results = new StoredResults(precision is null ? [] : stored, Consider);
    }

    /// <summary>The count at which the precision was reached, and until then more than any count. Safe to read from any thread.</summary>
    public long Enough => Volatile.Read(ref enough);

    public bool IsMet => Enough < long.MaxValue;

    /// <summary>Results must come by rising index.</summary>
    public void Add(RealisationResult result) => results.Pass(result);

    public void AddStoredBefore(long index) => results.PassBefore(index);

    public void Dispose() => results.Dispose();

    private void Consider(RealisationResult result)
    {
        if (precision is not { } wanted || IsMet)
            return;
        count++;
        foreach (var (name, moments) in ruled)
            moments.Add(result.Index, result.Values[name].Span);
        bool hasNoGaps = count == result.Index + 1;
        bool splitsAPair = isPaired && count % 2 == 1;
        if (hasNoGaps && !splitsAPair && IsPrecise(isPaired ? count / 2 : count, wanted))
            Volatile.Write(ref enough, count);
    }

    /// <summary>
    /// A jackknife error is itself noisy, so the draws must also be as many as Gaussian bins would need: √(2/(n − 1)) ≤ precision.
    /// </summary>
    private bool IsPrecise(long draws, double wanted) =>
        draws >= 1 + (2 / (wanted * wanted))
        && ruled.All(each => draws >= each.Moments.Bins + 5 && !(each.Moments.WorstVarianceError > wanted));
}
