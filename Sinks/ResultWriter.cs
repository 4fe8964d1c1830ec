using CovFlow.Numerics;
using CovFlow.Stages.Statistics;

namespace CovFlow.Sinks;

/// <summary>Rebuilds each statistic's folder from a ledger. The bytes depend only on the set of realisations in it.</summary>
internal static class ResultWriter
{
    public const string SummaryFile = "summary.txt";

    private const string Samples = "samples";

    /// <summary>The names that a statistic's own arrays cannot have.</summary>
    public static IReadOnlyList<string> StandardArrays { get; } = [Samples, .. MatrixFiles.Names];

    public static WrittenResults Write(string folder, Ledger ledger, int threads = 1)
    {
        var layouts = JointStatistic.Including(ledger.Header.Statistics);
        using var team = new Team(threads);
        var matrices = new MatrixFiles(layouts.Select(layout => layout.Bins).DefaultIfEmpty().Max(), team);
        List<StatisticEstimate> estimates = [];
        List<string> messages = [];
        foreach (var layout in layouts)
        {
            string statisticFolder = Path.Combine(folder, layout.Name);
            IEnumerable<Sample> samples = SamplesOf(layout, ledger);
            var accumulator = new CovarianceAccumulator(layout.Bins, Pairing.IsUsedIn(ledger.Header), team);
            WriteSamples(statisticFolder, samples, accumulator);
            StatisticEstimate estimate = accumulator.Finish(layout.Name, layout);
            estimates.Add(estimate);

            Jackknife jackknife = matrices.Resample(estimate, samples);
            estimate.Shrinkage = double.IsFinite(jackknife.Shrinkage) ? jackknife.Shrinkage : null;
            matrices.WriteCovariances(statisticFolder, estimate, jackknife);
            if (matrices.WritePrecision(statisticFolder, estimate) is { } reason)
                messages.Add($"{layout.Name} has no precision matrix: {reason}.");
            WriteSummary(folder, layout, estimate);
        }

        var alpha = AlphaModel.Of(ledger.Header.Statistics, estimates);
        alpha?.Write(folder, ledger.Header.Statistics, estimates);
        var stamp = new ResultsStamp(
            ResultsStamp.HashSamples(ledger), HashFiles(folder, layouts), [.. estimates.Select(estimate => estimate.Shrinkage)], messages);
        return new WrittenResults(ledger.Count, estimates, alpha, stamp);
    }

    /// <summary>The results as they stand in the folder, or null unless they are what <see cref="Write"/> would write.</summary>
    public static WrittenResults? ReadIfUpToDate(string folder, Ledger ledger, ResultsStamp stamp)
    {
        var layouts = JointStatistic.Including(ledger.Header.Statistics);
        if (stamp.Shrinkage.Count != layouts.Count || stamp.Files != HashFiles(folder, layouts))
            return null;
        if (stamp.Samples != ResultsStamp.HashSamples(ledger))
            return null;

        List<StatisticEstimate> estimates = [];
        foreach (var (layout, shrinkage) in layouts.Zip(stamp.Shrinkage))
        {
            if (ReadEstimate(Path.Combine(folder, layout.Name), layout, ledger) is not { } estimate)
                return null;
            estimate.Shrinkage = shrinkage;
            estimates.Add(estimate);
        }

        return new(ledger.Count, estimates, AlphaModel.Of(ledger.Header.Statistics, estimates), stamp) { WereUpToDate = true };
    }

    /// <summary>Writes a statistic's summary.txt and its predicted arrays.</summary>
    public static void WriteSummary(string folder, StatisticLayout layout, StatisticEstimate estimate)
    {
        string statisticFolder = Path.Combine(folder, layout.Name);
        foreach (var array in layout.Arrays)
            NpyWriter.Write(MatrixFiles.PathOf(statisticFolder, array.Name), array);
        SummaryWriter.Write(Path.Combine(statisticFolder, SummaryFile), layout, estimate);
    }

    private static IEnumerable<Sample> SamplesOf(StatisticLayout layout, Ledger ledger) => ledger.ReadInOrder().Select(
        result => new Sample(result.Index, JointStatistic.BinsOf(result, layout.Name, ledger.Header.Statistics).ToArray()));

    private static void WriteSamples(string folder, IEnumerable<Sample> samples, CovarianceAccumulator accumulator)
    {
        using var file = new NpyStream<double>(MatrixFiles.PathOf(folder, Samples), accumulator.Bins);
        foreach (var (index, values) in samples)
        {
            accumulator.Add(index, values);
            file.Append(values);
        }

        file.Complete();
    }

    /// <summary>
    /// Where the samples are smaller than the matrix, it is made from them on demand. Either way the estimate needs the folder no more.
    /// </summary>
    private static StatisticEstimate? ReadEstimate(string folder, StatisticLayout layout, Ledger ledger)
    {
        bool isDeferred = 2 * ledger.Count < layout.Bins;
        IEnumerable<Sample> samples = isDeferred ? SamplesOf(layout, ledger).ToArray() : SamplesOf(layout, ledger);
        var moments = new BinMoments(layout.Bins, Pairing.IsUsedIn(ledger.Header));
        foreach (var (index, values) in samples)
            moments.Add(index, values);
        if (!isDeferred)
            return TryReadCovariance(folder, layout.Bins) is { } covariance ? moments.Snapshot(layout.Name, layout, covariance) : null;

        StatisticEstimate estimate = moments.Snapshot(layout.Name, layout, covariance: null);
        estimate.DeferredCovariance = new(() => CovarianceOf(samples, layout));
        return estimate;
    }

    private static Triangle CovarianceOf(IEnumerable<Sample> samples, StatisticLayout layout)
    {
        var accumulator = new CovarianceAccumulator(layout.Bins);
        foreach (var (index, values) in samples)
            accumulator.Add(index, values);
        return accumulator.Finish(layout.Name).Matrix;
    }

    private static Triangle? TryReadCovariance(string folder, int bins)
    {
        try
        {
            return NpyTriangle.Read(MatrixFiles.PathOf(folder, MatrixFiles.Covariance), bins);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private static string HashFiles(string folder, IReadOnlyList<StatisticLayout> layouts) =>
        ResultsStamp.HashFiles(folder, layouts.SelectMany(FilesOf));

    private static IEnumerable<string> FilesOf(StatisticLayout layout)
    {
        string[] arrays = [.. StandardArrays, .. AlphaModel.ArrayNames, .. layout.Arrays.Select(array => array.Name)];
        return arrays.Select(name => MatrixFiles.PathOf(layout.Name, name)).Append(Path.Combine(layout.Name, SummaryFile));
    }
}
