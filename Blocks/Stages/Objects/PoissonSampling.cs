using System.Runtime.CompilerServices;

namespace CovFlow.Stages;

/// <summary>Replaces the field with a Poisson count on each node, of mean n̄ a³ (1 + δ) (Baratta et al. 2020, §3.1).</summary>
/// <param name="order">The interpolation between nodes: 1 top-hat, 2 trilinear.</param>
internal sealed unsafe class PoissonSampling(double density, int order) : IStep
{
    public void Run(Realisation realisation)
    {
        Box box = realisation.Box;
        var planes = new Planes(realisation, realisation.Field, density * box.CellVolume, new long[box.Size]);
        realisation.Team.For(box.Size, planes);
        realisation.ObjectCount = planes.Totals.Sum();
        realisation.Objects = new NodeObjects(planes.Field, box, order, realisation.Stream(Purpose.Offsets));
    }

    private sealed record Planes(Realisation Realisation, Grid<float> Field, double MeanCount, long[] Totals) : ILaneWork<float>
    {
        [MethodImpl(Jit.Kernel)]
        void ILaneWork<float>.Run<V>(int x, Worker worker)
        {
            using var scratch = worker.Scratch();
            int n = Field.Size, stride = Padding.ToVectors(n);
            float* words = scratch.Take<float>(4 * stride);
            RandomStream stream = Realisation.Stream(Purpose.Counts), reserve = Realisation.Stream(Purpose.LargeCounts);
            V mean = V.Of(MeanCount);
            long total = 0;
            for (int y = 0; y < n; y++)
            {
                // A position of the stream has four words, which serve four rows.
                uint rowNumber = (uint)((x << 12) | y);
                if (y % 4 == 0)
                    stream.Fill<V>(0, rowNumber, n, words, stride);
                float* row = Field.Row(x, y);
                for (int z = 0; z < n; z += V.Count)
                    V.Store(row + z, V.MulAdd(V.Load(row + z), mean, mean));
                total += PoissonSampler.Sample<V>(row, n, words + (y % 4 * stride), reserve, rowNumber);
            }

            Totals[x] = total;
        }
    }
}
