namespace CovFlow.Campaigns;

/// <summary>Answers one set-up's searches: from the folder's record, then from the other shards', then the cache, then by search.</summary>
/// <remarks>Records go by name and the campaign's identity, not by the problem, whose last bits may differ between machines.</remarks>
/// <param name="folder">The claimed folder, if there is one.</param>
internal sealed class CampaignCalibrations(LedgerHeader campaign, ResultsFolder? folder, RunOptions options) : ICalibrations
{
    private readonly Dictionary<string, double[]> problems = [];

    /// <summary>All that has been asked for so far.</summary>
    public CalibrationRecord Used { get; private set; } = CalibrationRecord.Empty;

    public List<CampaignMessage> Messages { get; } = [];

    /// <summary>The folder that holds the campaign's shards.</summary>
    private string? Parent => options.ShardsFolder
        ?? (folder is null || options.Shard == Shard.Whole ? null : Path.GetFullPath(Path.Combine(folder.Path, "..")));

    public double[] FindOrSearch(string name, IEnumerable<double> problem, Func<double[]> search)
    {
        double[] numbers = [.. problem];
        if (problems.TryGetValue(name, out double[]? earlier))
        {
            return earlier.SequenceEqual(numbers)
                ? Used.Find(name)!
                : throw new InvalidOperationException($"Two different searches of one set-up are both named {name}.");
        }

        double[] values = FindOwn(name) ?? FindShared(name) ?? Search(name, numbers, search);
        problems[name] = numbers;
        Used = Used.With(name, values);

        // Written at once, so that neither a stop in the rest of the set-up nor a shard that starts meanwhile repeats the search.
        if (folder is { HasLedger: false })
            StoredCalibrations.WriteEarly(folder.Path, campaign, StoredCalibrations.ReadEarly(folder.Path, campaign).With(name, values));
        return values;
    }

    private double[]? FindOwn(string name)
    {
        if (folder is null)
            return null;
        if (Ledger.ReadHeader(folder.Path) is not { } stored)
            return StoredCalibrations.ReadEarly(folder.Path, campaign).Find(name);
        double[]? values = CalibrationRecord.In(stored).Find(name);
        if (values is null)
        {
            Messages.Add(CampaignMessage.Warning(
                $"The ledger was started without the calibration {name}, so its samples may rest on other values. Use a new folder."));
        }

        return values;
    }

    private double[]? FindShared(string name) => Parent is { } parent
        ? StoredCalibrations.OfFamily(parent, campaign).Select(record => record.Find(name)).FirstOrDefault(values => values is not null)
        : null;

    private double[] Search(string name, double[] problem, Func<double[]> search)
    {
        double[] values = options.CacheFolder is { } cache ? new CalibrationCache(cache).FindOrSearch(name, problem, search) : search();

        // Of shards that search side by side, the first to end speaks for all.
        return FindShared(name) ?? values;
    }
}
