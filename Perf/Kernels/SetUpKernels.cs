using BenchmarkDotNet.Attributes;

namespace CovFlow.Perf;

/// <summary>The two costly parts of the set-up, at 256³ on one thread.</summary>
[InProcess, WarmupCount(2), IterationCount(7)]
public class SetUpKernels : IDisposable
{
    private readonly Blueprint blueprint = new(PaperCampaigns.Field());
    private readonly Team team = new(1);
    private readonly Octant octant = new(256);

    [Benchmark]
    public void Aliases() => blueprint.Mock.Matter.Input.Spectrum.OnGrid(2, team).Dispose();

    [Benchmark]
    public void Cosines() => CosineTransform.Apply(octant, 1, team);

    public void Dispose()
    {
        team.Dispose();
        octant.Dispose();
        GC.SuppressFinalize(this);
    }
}
