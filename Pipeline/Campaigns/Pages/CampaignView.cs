using System.Text.Json;
using System.Text.Json.Nodes;

namespace CovFlow.Campaigns;

/// <summary>All that the live page, the report and <c>status --json</c> show of a campaign at one moment.</summary>
/// <param name="Run">The contents of run.json, or as many of them as are known.</param>
internal sealed record CampaignView(
    CampaignStatus Status, JsonObject Run, IReadOnlyList<BlockFigures> Blocks, IReadOnlyList<StatisticEstimate> Estimates)
{
    /// <summary>JSON leaves out the correlation matrix of a statistic with more bins than this.</summary>
    private const int MostBinsInJson = 500;

    /// <summary>The long task that a live run's set-up is at, if any.</summary>
    public SetUpProgress? SetUp { get; init; }

    public string Title => Status.Name ?? "CovFlow campaign";

    public static CampaignView Of(JsonObject run, IReadOnlyList<StatisticEstimate> estimates) =>
        new(CampaignStatus.Of(run, RunFile.StateIn(run), estimates[0].Count, [.. NamesOf(estimates)]), run, BlocksIn(run), estimates);

    /// <summary>Reads a folder without changing it, even while a run is using it.</summary>
    /// <param name="mostBinsWithMatrix">By default, the matrices that JSON would not show are left out, so many bins cost little.</param>
    public static CampaignView Read(string folder, int mostBinsWithMatrix = MostBinsInJson)
    {
        var status = CampaignStatus.Read(folder);
        JsonObject run = RunFile.Read(folder) ?? [];
        if (!File.Exists(Path.Combine(folder, Ledger.FileName)))
            return new(status, run, [], []);
        using var ledger = Ledger.OpenForReading(folder);
        var estimates = new RunningEstimates(ledger.Header.Statistics, Pairing.IsUsedIn(ledger.Header), mostBinsWithMatrix);
        foreach (RealisationResult result in ledger.ReadInOrder())
            estimates.Add(result);
        return new(status with { Completed = estimates.Count }, run, BlocksIn(run), [.. estimates.Finish().Values]);
    }

    public ConvergenceFigures ConvergenceOf(StatisticEstimate estimate) => ConvergenceFigures.Of(estimate, RunFile.ParametersIn(Run));

    public string ToJson() => JsonSerializer.Serialize(
        new
        {
            State = RunFile.NameOf(Status.State),
            Status.Name,
            Status.Completed,
            Status.Total,
            Status.Rate,
            SecondsLeft = Status.TimeLeft?.TotalSeconds,
            Status.Statistics,
            Status.Warnings,
            Status.Error,
            SetUp,
            Blocks,
            Results = Estimates.ToDictionary(estimate => estimate.Name, FiguresOf),
        },
        RunFile.Json);

    private static IEnumerable<string> NamesOf(IEnumerable<StatisticEstimate> estimates) =>
        estimates.Select(estimate => estimate.Name).Where(name => name != JointStatistic.Name);

    private static BlockFigures[] BlocksIn(JsonObject run) => run["blocks"].Deserialize<BlockFigures[]>(RunFile.Json) ?? [];

    private static IEnumerable<double?> Known(IEnumerable<double> values) => values.Select(value => ConvergenceFigures.Known(value));

    private object FiguresOf(StatisticEstimate estimate) => new
    {
        Realisations = estimate.Count,
        Columns = estimate.Columns.ToDictionary(column => column.Key, column => Known(column.Value)),
        Mean = Known(estimate.Mean),
        Error = Known(estimate.Error),
        Variance = Known(estimate.Variance),
        VarianceError = Known(estimate.VarianceError),
        Correlation = estimate.Bins > MostBinsInJson ? null : estimate.Correlation().Cast<double>().Chunk(estimate.Bins).Select(Known),
        Convergence = ConvergenceOf(estimate) with { Shrinkage = null },
        History = estimate.Convergence.Where(point => double.IsFinite(point.Worst)),
    };
}
