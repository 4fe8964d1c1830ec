using CovFlow.Stages;
using CovFlow.Stages.Statistics;

namespace CovFlow.Sinks;

/// <summary>Rebuilds each statistic's folder from a ledger. The bytes depend only on the set of realisations in it.</summary>
internal static class ResultWriter
{
    private const string Samples = "samples";
    private const string Covariance = "covariance";
    private const string Correlation = "correlation";
    private const string CovarianceError = "covariance_error";
    private const string JackknifeError = "covariance_jackknife_error";
    private const string Shrunk = "covariance_shrunk";
    private const string Precision = "precision";

    /// <summary>The names that a statistic's own arrays cannot have.</summary>
    public static IReadOnlyList<string> StandardArrays { get; } =
        [Samples, Covariance, Correlation, CovarianceError, JackknifeError, Shrunk, Precision];

    public static WrittenResults Write(string folder, Ledger ledger)
    {
        var realisations = ledger.ReadInOrder();
        var estimates = new List<StatisticEstimate>();
        var messages = new List<string>();
        var layouts = JointStatistic.Including(ledger.Header.Statistics);
        foreach (var layout in layouts)
        {
            string statisticFolder = Path.Combine(folder, layout.Name);
            var estimate = WriteSamples(statisticFolder, layout, layouts, realisations);
            estimates.Add(estimate);

            NpyWriter.Write(ArrayPath(statisticFolder, Covariance), estimate.Covariance());
            NpyWriter.Write(ArrayPath(statisticFolder, Correlation), estimate.Correlation());
            NpyWriter.Write(ArrayPath(statisticFolder, CovarianceError), estimate.CovarianceError());
            WriteJackknife(statisticFolder, estimate, layouts, realisations);
            if (estimate.TryGetPrecision(out double[,]? precision, out string? reason))
            {
                NpyWriter.Write(ArrayPath(statisticFolder, Precision), precision);
            }
            else
            {
                File.Delete(ArrayPath(statisticFolder, Precision));
                messages.Add($"{layout.Name} has no precision matrix: {reason}.");
            }

            WriteSummary(folder, layout, estimate);
        }

        var alpha = AlphaModel.Of(ledger.Header.Statistics, estimates);
        alpha?.Write(folder, ledger.Header.Statistics, estimates);
        return new WrittenResults(estimates.Count > 0 ? estimates[0].Count : ledger.Count, estimates, messages, alpha);
    }

    /// <summary>Writes a statistic's summary.txt and its predicted arrays.</summary>
    public static void WriteSummary(string folder, StatisticLayout layout, StatisticEstimate estimate)
    {
        string statisticFolder = Path.Combine(folder, layout.Name);
        foreach (var array in layout.Arrays)
            NpyWriter.Write(ArrayPath(statisticFolder, array.Name), array);
        SummaryWriter.Write(Path.Combine(statisticFolder, "summary.txt"), layout, estimate);
    }

    private static StatisticEstimate WriteSamples(
        string folder, StatisticLayout layout, IReadOnlyList<StatisticLayout> layouts, IEnumerable<RealisationResult> realisations)
    {
        var accumulator = new CovarianceAccumulator(layout.Bins);
        using var samples = new NpyStream<double>(ArrayPath(folder, Samples), layout.Bins);
        foreach (var realisation in realisations)
        {
            var values = JointStatistic.BinsOf(realisation, layout.Name, layouts);
            accumulator.Add(values);
            samples.Append(values);
        }
        samples.Complete();
        return accumulator.Snapshot(layout.Name, layout);
    }

    private static void WriteJackknife(
        string folder, StatisticEstimate estimate, IReadOnlyList<StatisticLayout> layouts, IEnumerable<RealisationResult> realisations)
    {
        var jackknife = new Jackknife(estimate);
        foreach (var realisation in realisations)
            jackknife.Add(JointStatistic.BinsOf(realisation, estimate.Name, layouts));
        NpyWriter.Write(ArrayPath(folder, JackknifeError), jackknife.Error());
        (double[,] shrunk, estimate.Shrinkage) = jackknife.Shrink();
        NpyWriter.Write(ArrayPath(folder, Shrunk), shrunk);
    }

    private static string ArrayPath(string folder, string name) => Path.Combine(folder, name + ".npy");
}
