namespace CovFlow.Campaigns;

/// <summary>The memory that a campaign's covariance matrices take.</summary>
/// <param name="Bins">Those of each statistic, and of their join if there are several.</param>
/// <param name="PredictedValues">How many elements of the predicted matrices are not zero.</param>
internal sealed record MatrixCosts(IReadOnlyList<double> Bins, double PredictedValues)
{
    /// <summary>Below this, garbage is left to the collector.</summary>
    private const double NegligibleBytes = 8 << 20;

    /// <summary>Samples that were read and dropped, and that the collector has yet to free.</summary>
    private const double GarbageSamples = 2000, MostGarbageBytes = 56 << 20;

    /// <summary>A value is held with its place by the set-up and by the ledger, and is encoded in the ledger's header.</summary>
    private const int BytesAPredictedValue = (2 * 16) + 10;

    /// <summary>While a ledger is made and opened, the header is also in a growing buffer, and is read back.</summary>
    private const int BytesAValueInANewLedger = BytesAPredictedValue + (6 * 10);

    /// <summary>The accumulator, the snapshot that a subscriber holds, one that waits for it, and the next.</summary>
    private const int LiveCopies = 4;

    /// <summary>The triangle of each statistic, which the outcome keeps.</summary>
    public double EstimateBytes => Bins.Sum(Triangle.BytesOf);

    public bool AreSmall => EstimateBytes <= NegligibleBytes;

    public double PeakBytes => Math.Max(WritingBytes, BytesAValueInANewLedger * PredictedValues);

    /// <summary>What a subscriber to the running estimates adds to the peak.</summary>
    public double SnapshotBytes => (LiveCopies - 1) * EstimateBytes;

    /// <summary>The estimates, the batches of their sums, the predictions, and one more triangle for errors and inverses.</summary>
    private double WritingBytes =>
        EstimateBytes + Triangle.BytesOf(Bins.Max()) + (2 * Bins.Sum(OuterProducts.BytesOf)) + NpyTriangle.BytesOf(Bins.Max())
        + (BytesAPredictedValue * PredictedValues) + Math.Min(GarbageSamples * sizeof(double) * Bins.Sum(), MostGarbageBytes);

    public static MatrixCosts Of(Blueprint blueprint)
    {
        IStatistic[] statistics = [.. blueprint.Estimators.All];
        double[] bins = [.. statistics.Select(statistic => (double)statistic.Bins)];

        // Each band of an angular spectrum is correlated with that band in every pair of maps. Other predictions are small.
        double maps = Math.Max(1, blueprint.Mock.Skies.Sum(sky => sky.Maps.Bins - sky.EmptyBins.Count));
        double angularBins = statistics.Where(statistic => statistic.Name == AngularPower.Key).Sum(statistic => statistic.Bins);
        double windows = statistics.OfType<AngularPower>().Sum(statistic => statistic.WindowValues);
        return new(bins.Length > 1 ? [.. bins, bins.Sum()] : bins, (angularBins * maps * (maps + 1) / 2) + windows);
    }

    /// <summary>Frees large matrices that are no longer used. The collector knows nothing of the memory limit, and might wait.</summary>
    public void Reclaim()
    {
        if (!AreSmall)
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    }
}
