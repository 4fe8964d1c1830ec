namespace CovFlow.Tests.Stages;

/// <summary>A workspace in which a test runs steps by hand.</summary>
internal sealed class Bench : IDisposable
{
    private readonly Box box;
    private readonly Workspace workspace;

    public Bench(Box box, int bits = 256, int threads = 1, params IStep[] steps)
    {
        this.box = box;
        var plan = WorkspacePlan.For(steps, lasting: GridLease.Field(box));
        workspace = new Workspace(plan, new Team(threads, (LaneWidth)bits));
    }

    public Team Team => workspace.Team;

    public static PoissonSampling Sampling(Box box, double density, int order) =>
        new(Tracer.Only, GridLease.Field(box), new UniformRates(box, density), order);

    public static List<float[]> Positions(Realisation realisation)
    {
        var collector = new Collector();
        realisation.Get(Tracer.Only.Objects).SendInOrder(collector, realisation.Team);
        return collector.Positions;
    }

    public Realisation Start(long index = 0, long seed = 1) => new(seed, index, box, workspace);

    public Realisation Start(Func<int, int, int, double> field)
    {
        Realisation realisation = Start();
        Grid<float> grid = realisation.Field;
        foreach (var (x, y, z) in Samples.Cube(box.Shape.X))
            grid[x, y, z] = (float)field(x, y, z);
        return realisation;
    }

    public void Dispose()
    {
        workspace.Dispose();
        Team.Dispose();
    }

    private sealed unsafe class Collector : IObjectSink
    {
        public List<float[]> Positions { get; } = [];

        void IObjectSink.Take<V>(in ObjectChunk chunk, Worker worker)
        {
            for (int i = 0; i < chunk.Count; i++)
                Positions.Add([chunk.X[i], chunk.Y[i], chunk.Z[i]]);
        }
    }
}
