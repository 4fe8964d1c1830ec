using BenchmarkDotNet.Attributes;

namespace CovFlow.Perf;

/// <summary>Each step of a box campaign at 256³ on one thread, at each vector width, on the input that the steps before it leave.</summary>
[InProcess, WarmupCount(2), IterationCount(7)]
public class BoxKernels
{
    private readonly Stack<IDisposable> owned = [];
    private IStep[] steps = [];
    private Action prepare = () => { }, run = () => { };

    public static IEnumerable<string> Kernels =>
    [
        nameof(DrawModes), nameof(InverseTransform), nameof(LognormalTransform), nameof(QuantileTransform), nameof(OnePoint),
        nameof(FieldModes), nameof(FieldPower),
        nameof(PoissonSampling), nameof(ObjectModes), nameof(CataloguePower),
    ];

    [ParamsSource(nameof(Kernels))]
    public string Kernel { get; set; } = "";

    [Params(512, 256, 128)]
    public int Bits { get; set; }

    [GlobalSetup]
    public void SetUp()
    {
        CampaignSettings objects =
            PaperCampaigns.Field().WithObjects() with { Statistics = [FieldPower.Key, CataloguePower.Key, OnePoint.Key] };
        var blueprint = new Blueprint(Kernel == nameof(QuantileTransform) ? PaperCampaigns.Field().Tabulated() : objects);
        var prepared = new PreparedCampaign(blueprint, Environment.ProcessorCount, default);
        var workspace = new Workspace(blueprint.Workspace(), new Team(1, (LaneWidth)Bits));
        owned.Push(prepared);
        owned.Push(workspace);
        owned.Push(workspace.Team);
        steps = [.. prepared.CreateStages(KeptOutputs.None).SelectMany(stage => stage.Steps)];
        string name = Kernel is nameof(LognormalTransform) or nameof(QuantileTransform) ? nameof(LocalTransform) : Kernel;
        int place = Array.FindIndex(steps, step => step.GetType().Name == name);
        prepare = () =>
        {
            var realisation = new Realisation(1, 0, blueprint.Box, workspace);
            new Stage("before", steps[..place]).Run(realisation);
            run = () => steps[place].Run(realisation);
        };
    }

    [IterationSetup]
    public void Prepare() => prepare();

    [Benchmark]
    public void Run() => run();

    [GlobalCleanup]
    public void CleanUp()
    {
        while (owned.TryPop(out IDisposable? resource))
            resource.Dispose();
    }
}
