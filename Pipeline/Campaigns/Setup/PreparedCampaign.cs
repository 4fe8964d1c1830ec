using System.Diagnostics;

namespace CovFlow.Campaigns;

/// <summary>A campaign after its set-up: the Gaussian spectrum solved, the predictions made, and the stages ready to be linked.</summary>
internal sealed class PreparedCampaign : IDisposable
{
    private const double TolerableAliasing = 0.01;

    private readonly Blueprint blueprint;
    private readonly ModeAmplitudes amplitudes;
    private readonly Estimators estimators;
    private readonly IStep[] localTransform;

    public PreparedCampaign(Blueprint blueprint, int threads, CancellationToken cancellation, string? cacheFolder = null)
    {
        long start = Stopwatch.GetTimestamp();
        this.blueprint = blueprint;
        using var team = new Team(threads, cancellation: cancellation);
        using FieldModel model = new FieldSetUp(blueprint, team, Messages, Figures).Solve(cacheFolder);
        Box box = blueprint.Box;
        estimators = blueprint.Estimators.Fresh();
        OctantRowAction table = blueprint.Input.Spectrum.Rows(Math.Max(box.Size, estimators.Context.Mesh.Box.Size) / 2, team);
        Layouts = estimators.Describe(new Theory(model, table, blueprint.InterpolationOrder, blueprint.Settings.Catalogue?.Density ?? 0), team);
        WarnOfMeshAliasing();
        localTransform = QuantileTransform.For(model.Map);
        amplitudes = new ModeAmplitudes(model.GaussianPower, box.Volume, team);
        SetUpTime = Stopwatch.GetElapsedTime(start);
    }

    public IReadOnlyList<StatisticLayout> Layouts { get; }

    public List<CampaignMessage> Messages { get; } = [];

    /// <summary>The set-up's figures, by their names in run.json.</summary>
    public OrderedDictionary<string, object> Figures { get; } = [];

    public TimeSpan SetUpTime { get; }

    /// <summary>The stages from first to last, without those that have nothing to do.</summary>
    public IReadOnlyList<Stage> CreateStages(KeptOutputs kept)
    {
        IStep[] sampling = blueprint.Settings.Catalogue is { } catalogue ? [new PoissonSampling(catalogue.Density, blueprint.InterpolationOrder)] : [];
        Stage[] stages =
        [
            new("draw modes", new DrawModes(amplitudes)),
            new("inverse FFT", new InverseTransform()),
            new("local transform", localTransform),
            new("keep fields", kept.Fields),
            new("field estimators", [.. estimators.FieldSteps]),
            new("Poisson sampling", sampling),
            new("keep catalogues", kept.Catalogues),
            new("object estimators", [.. estimators.ObjectSteps]),
        ];
        return [.. stages.Where(stage => stage.Steps.Count > 0)];
    }

    public void Dispose()
    {
        amplitudes.Dispose();
        estimators.Dispose();
    }

    private void WarnOfMeshAliasing()
    {
        if (Layouts.FirstOrDefault(layout => layout.Name == CataloguePower.Key) is not { } power)
            return;
        double[] expected = power.Prediction("expected"), onMesh = power.Prediction("expected_on_mesh");
        int shell = Enumerable.Range(0, power.Bins).FirstOrDefault(i => Math.Abs((onMesh[i] / expected[i]) - 1) > TolerableAliasing, -1);
        if (shell >= 0)
        {
            Messages.Add(CampaignMessage.Warning(
                $"The measuring mesh's aliases change catalogue_power by over {TolerableAliasing * 100}% from k = {power.Coordinates[0].Values[shell]:G3} h/Mpc. Compare with expected_on_mesh there, or use interlaced PCS or a finer mesh."));
        }
    }
}
