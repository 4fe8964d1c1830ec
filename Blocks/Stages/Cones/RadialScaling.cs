using System.Runtime.CompilerServices;

namespace CovFlow.Stages;

/// <summary>Multiplies the field by a function of distance, and adds another: how a box at one epoch becomes a light cone.</summary>
internal sealed unsafe class RadialScaling(RadialTable scale, RadialTable? offset = null) : ICellMap
{
    public void Apply(Grid<float> field, Team team) => Apply(field, field, accumulate: false, team);

    /// <summary>Writes or adds scale · source + offset to the destination.</summary>
    public void Apply(Grid<float> source, Grid<float> destination, bool accumulate, Team team) =>
        team.For((source.Size / 2) + 1, new Planes(scale, offset, source, destination, accumulate));

    /// <summary>The planes x and N − x an item: four rows at a time are at the same distances.</summary>
    private sealed record Planes(RadialTable Scale, RadialTable? Offset, Grid<float> Source, Grid<float> Destination, bool Accumulate)
        : ILaneWork<float>
    {
        [MethodImpl(Jit.Kernel)]
        void ILaneWork<float>.Run<V>(int x, Worker worker)
        {
            using var scratch = worker.Scratch();
            int n = Source.Size;
            float* scales = scratch.TakeCleared<float>(n), offsets = scratch.TakeCleared<float>(n);
            for (int y = 0; y <= n / 2; y++)
            {
                Scale.FillRow(x, y, scales);
                Offset?.FillRow(x, y, offsets);
                for (int plane = 0; plane < (x % (n / 2) == 0 ? 1 : 2); plane++)
                {
                    for (int row = 0; row < (y % (n / 2) == 0 ? 1 : 2); row++)
                    {
                        float* from = Source.Row(plane == 0 ? x : n - x, row == 0 ? y : n - y),
                            to = Destination.Row(plane == 0 ? x : n - x, row == 0 ? y : n - y);
                        for (int z = 0; z < n; z += V.Count)
                            V.Store(to + z, V.MulAdd(V.Load(from + z), V.Load(scales + z), V.Load((Accumulate ? to : offsets) + z)));
                    }
                }
            }
        }
    }
}
