namespace CovFlow.Stages;

/// <summary>Stands in for the sampling of a density: points at random, one a cell on average, each weighted by the density there.</summary>
/// <remarks>
/// They have the objects' mean spectrum. The points do not depend on the density, so it changes smoothly with parameters.
/// </remarks>
internal sealed unsafe class WeightedPoints(Tracer tracer, GridLease density) : IStep
{
    private readonly GridLease counts = density with { Name = "counts of weighted points" };

    public IReadOnlyList<Product> Inputs => [density];

    public void Reserve(WorkspacePlan plan) => plan.Make(tracer.Objects, counts, density);

    public void Run(Realisation realisation)
    {
        counts.In(realisation).Clear(realisation.Team);
        new PoissonSampling(tracer, counts, new UniformRates(counts.Box, 1 / counts.Box.CellVolume), order: 1).Run(realisation);
        Grid<float> contrast = density.In(realisation);
        realisation.Filter(tracer, next => new Weigher(contrast, next));
    }

    private sealed class Weigher(Grid<float> contrast, IObjectSink next) : IObjectSink
    {
        void IObjectSink.Take<V>(in ObjectChunk chunk, Worker worker)
        {
            using var scratch = worker.Scratch();
            float* weights = scratch.Take<float>(chunk.Count);
            for (int i = 0; i < chunk.Count; i++)
            {
                var (y, z) = NodeObjects.Unpack(chunk.Nodes[i]);
                weights[i] = 1 + contrast[chunk.Part, y, z];
            }

            next.Take<V>(chunk with { Weight = weights }, worker);
        }
    }
}
