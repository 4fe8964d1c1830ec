using System.Diagnostics;

namespace CovFlow.Campaigns;

/// <summary>A campaign after its set-up: the Gaussian spectrum solved, the predictions made, and the stages ready to be linked.</summary>
internal sealed class PreparedCampaign : IDisposable
{
    private const double TolerableAliasing = 0.01;

    private readonly SetUp setUp;
    private readonly Recipe recipe;
    private readonly Estimators estimators;

    /// <param name="folder">The claimed folder, whose calibrations are used or recorded.</param>
    /// <param name="watcher">Is told of long tasks, as is the options' own.</param>
    public PreparedCampaign(
        Blueprint blueprint, int threads, CancellationToken cancellation, RunOptions? options = null, ResultsFolder? folder = null,
        Action<SetUpProgress>? watcher = null)
    {
        options ??= new();
        long start = Stopwatch.GetTimestamp();
        using var team = new Team(threads, cancellation: cancellation);
        int largestMesh = Math.Max(blueprint.Box.Shape.Longest, blueprint.Estimators.Context.Mesh.Box.Shape.Longest);
        var calibrations = new CampaignCalibrations(blueprint.Identity.Header, folder, options);
        setUp = new SetUp(team, options.CacheFolder is { } cache ? new SolutionCache(cache) : null, tableRadius: largestMesh / 2)
        {
            Calibrations = calibrations,
            Progress = (task, share) =>
            {
                var progress = new SetUpProgress(task, share > 0 ? Math.Min(share, 1) : 0);
                watcher?.Invoke(progress);
                options.SetUpProgress?.Report(progress);
            },
        };
        recipe = blueprint.Mock.CreateRecipe();
        try
        {
            options.ExtraSetUp?.Invoke(setUp);
            recipe.Prepare(setUp);
            estimators = setUp.Keep(blueprint.Estimators.Fresh());
            Layouts = estimators.Describe(setUp.Theory, team);
        }
        catch
        {
            Dispose();
            throw;
        }

        // The theory's memory is needed for the run.
        setUp.ReleaseTheory();
        Calibrations = calibrations.Used;
        Messages.AddRange(calibrations.Messages);
        WarnOfMeshAliasing();
        SetUpTime = Stopwatch.GetElapsedTime(start);
    }

    public IReadOnlyList<StatisticLayout> Layouts { get; }

    public List<CampaignMessage> Messages => setUp.Messages;

    /// <summary>The set-up's figures, by their names in run.json.</summary>
    public OrderedDictionary<string, object> Figures => setUp.Figures;

    public CalibrationRecord Calibrations { get; }

    public TimeSpan SetUpTime { get; }

    public IReadOnlyList<Stage> CreateStages(KeptOutputs kept) => Blueprint.StagesOf(recipe, estimators, kept);

    public void Dispose() => setUp.Dispose();

    private void WarnOfMeshAliasing()
    {
        if (Layouts.FirstOrDefault(layout => layout.Name == CataloguePower.Key) is not { } power)
            return;
        double[] expected = power.Prediction("expected"), onMesh = power.Prediction("expected_on_mesh");

        // A cross-spectrum may pass through zero, where a ratio means nothing.
        var columns = power.ColumnsByName();
        IReadOnlyList<double>? first = columns.GetValueOrDefault(TracerBlocks.FirstColumn);
        IReadOnlyList<double>? second = columns.GetValueOrDefault(TracerBlocks.SecondColumn);
        int shell = Enumerable.Range(0, power.Bins)
            .Where(i => first?[i] == second?[i])
            .FirstOrDefault(i => Math.Abs((onMesh[i] / expected[i]) - 1) > TolerableAliasing, -1);
        if (shell < 0)
            return;
        const string Remedy = "Compare with expected_on_mesh there, or use interlaced PCS or a finer mesh.";
        double k = power.Coordinates[0].Values[shell];
        Messages.Add(CampaignMessage.Warning(
            $"The measuring mesh's aliases change catalogue_power by over {TolerableAliasing * 100}% from k = {k:G3} h/Mpc. {Remedy}"));
    }
}
