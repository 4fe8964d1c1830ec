using System.Runtime.CompilerServices;

namespace CovFlow.Stages;

/// <summary>Streams a cone's objects into a HEALPix map of counts for each bin of observed redshift.</summary>
internal sealed unsafe class CountMaps(Tracer tracer, Healpix grid, IReadOnlyList<double> edges) : IStep
{
    private readonly float[] limits = [.. edges.Select(edge => (float)edge)];

    public Tracer Tracer => tracer;

    public Healpix Grid => grid;

    public IReadOnlyList<double> Edges => edges;

    public int Bins => edges.Count - 1;

    /// <summary>The maps, one after another.</summary>
    public BufferLease Lease { get; } = new($"maps of {tracer.Name}", (edges.Count - 1L) * grid.Pixels * sizeof(int));

    public IReadOnlyList<Product> Inputs => [tracer.Objects];

    public void Reserve(WorkspacePlan plan) => plan.Use(Lease);

    /// <summary>A bin's counts, once the step has run.</summary>
    public Span<int> Counts(Realisation realisation, int bin) =>
        new(Lease.In(realisation).As<int>() + ((long)bin * grid.Pixels), grid.Pixels);

    public void Run(Realisation realisation)
    {
        realisation.Team.For(Bins, (bin, _) => Counts(realisation, bin).Clear());
        var sink = new Counter(this, Lease.In(realisation));
        realisation.Get(tracer.Objects).SendInAnyOrder(sink, realisation.Team);
        realisation.SetCount(tracer, sink.Seen);
    }

    /// <summary>Integers add up the same in any order, so threads share the maps. A lock a chunk costs less than atomic sums.</summary>
    private sealed class Counter(CountMaps maps, NativeBuffer memory) : IObjectSink
    {
        private readonly Lock gate = new();

        public long Seen { get; private set; }

        [MethodImpl(Jit.Kernel)]
        void IObjectSink.Take<V>(in ObjectChunk chunk, Worker worker)
        {
            using var scratch = worker.Scratch();
            int* pixels = scratch.Take<int>(chunk.Count), bins = scratch.Take<int>(chunk.Count);
            Pixeliser.Find<V>(maps.Grid, chunk.X, chunk.Y, chunk.Z, chunk.Count, pixels, worker);
            V visible = default, one = V.Of(1);
            fixed (float* edges = maps.limits)
            {
                for (int i = 0; i < chunk.Count; i += V.Count)
                {
                    // The number of edges above the redshift: 0 beyond the last bin, or for an unseen object's NaN.
                    V z = V.Load(chunk.Redshift + i), above = default;
                    for (int edge = 0; edge <= maps.Bins; edge++)
                        above += one & (z < V.Broadcast(edges + edge));
                    V.Store((float*)bins + i, V.ToWords(V.Of(maps.Bins) - above));
                    visible += one & (z < V.Of(float.MaxValue)) & (V.Indices < V.Of(chunk.Count - i));
                }
            }

            lock (gate)
            {
                Add(bins, pixels, chunk.Count);
                Seen += (long)V.Sum(visible);
            }
        }

        /// <summary>An object in no bin adds 0 to the first map, which is quicker than a branch that cannot be foreseen.</summary>
        [MethodImpl(Jit.Kernel)]
        private void Add(int* bins, int* pixels, int count)
        {
            int* counts = memory.As<int>();
            long pixelCount = maps.Grid.Pixels;
            for (int i = 0, binCount = maps.Bins; i < count; i++)
            {
                int inside = (uint)bins[i] < (uint)binCount ? 1 : 0;
                counts[((bins[i] & -inside) * pixelCount) + pixels[i]] += inside;
            }
        }
    }
}
