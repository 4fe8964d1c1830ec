using System.Runtime.CompilerServices;

namespace CovFlow.Stages;

/// <summary>n̄a³ on each node.</summary>
internal unsafe interface INodeRates
{
    /// <summary>Writes those of the row (x, y), unless they are all zero, in which case it may just return false.</summary>
    bool FillRow(int x, int y, float* means);
}

internal sealed unsafe class UniformRates(Box box, double density) : INodeRates
{
    public bool FillRow(int x, int y, float* means)
    {
        new Span<float>(means, box.Shape.Z).Fill((float)(density * box.CellVolume));
        return true;
    }
}

/// <summary>Replaces the field with a Poisson count on each node, of mean n̄ a³ (1 + δ) (Baratta et al. 2020, §3.1).</summary>
/// <param name="order">The interpolation between nodes: 1 top-hat, 2 trilinear.</param>
internal sealed unsafe class PoissonSampling(Tracer tracer, GridLease density, Pending<INodeRates> rates, int order) : IStep
{
    public IReadOnlyList<Product> Inputs => [density];

    public void Reserve(WorkspacePlan plan) => plan.Make(tracer.Objects, density);

    public void Run(Realisation realisation)
    {
        Box box = density.Box;
        var planes = new Planes(realisation, tracer, density.In(realisation), rates.Value, new long[box.Shape.X]);
        realisation.Team.For(box.Shape.X, planes);
        realisation.SetCount(tracer, planes.Totals.Sum());
        realisation.Set(tracer.Objects, new NodeObjects(planes.Field, box, order, realisation.Stream(Purpose.Offsets, tracer)));
    }

    private sealed record Planes(Realisation Realisation, Tracer Tracer, Grid<float> Field, INodeRates Rates, long[] Totals)
        : ILaneWork<float>
    {
        [MethodImpl(Jit.Kernel)]
        void ILaneWork<float>.Run<V>(int x, Worker worker)
        {
            using var scratch = worker.Scratch();
            int n = Field.Shape.Z, stride = Padding.ToVectors(n);
            float* words = scratch.Take<float>(4 * stride), means = scratch.TakeCleared<float>(n);
            RandomStream stream = Realisation.Stream(Purpose.Counts, Tracer), reserve = Realisation.Stream(Purpose.LargeCounts, Tracer);
            long total = 0;
            for (int y = 0, filled = -1; y < Field.Shape.Y; y++)
            {
                float* row = Field.Row(x, y);
                if (!Rates.FillRow(x, y, means))
                {
                    new Span<float>(row, n).Clear();
                    continue;
                }

                // A position of the stream has four words, which serve four rows.
                if (filled != (y & ~3))
                {
                    filled = y & ~3;
                    stream.Fill<V>(0, (uint)((x << 12) | filled), n, words, stride);
                }
                for (int z = 0; z < n; z += V.Count)
                    V.Store(row + z, V.MulAdd(V.Load(row + z), V.Load(means + z), V.Load(means + z)));
                total += PoissonSampler.Sample<V>(row, n, words + (y % 4 * stride), reserve, (uint)((x << 12) | y));
            }

            Totals[x] = total;
        }
    }
}
