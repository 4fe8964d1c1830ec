using System.Runtime.CompilerServices;

namespace CovFlow.Stages;

/// <summary>Multiplies the field by a function of distance, and adds another: how a box at one epoch becomes a light cone.</summary>
internal sealed unsafe class RadialScaling(RadialTable scale, RadialTable? offset = null) : ICellMap
{
    private readonly int[][] twinPlanes = scale.Twins(0), twinRows = scale.Twins(1);

    public void Apply(Grid<float> field, Team team) => Apply(field, field, accumulate: false, team);

    /// <summary>Writes or adds scale · source + offset to the destination.</summary>
    public void Apply(Grid<float> source, Grid<float> destination, bool accumulate, Team team) =>
        team.For(twinPlanes.Length, new Planes(this, source, destination, accumulate));

    /// <summary>Rows on either side of the observer are at the same distances, and share one reading of the tables.</summary>
    [MethodImpl(Jit.Kernel)]
    private void Scale<V>(int[] planes, Planes work, Worker worker)
        where V : unmanaged, ILanes<V, float>
    {
        using var scratch = worker.Scratch();
        int length = work.Source.Shape.Z;
        float* scales = scratch.TakeCleared<float>(length), offsets = scratch.TakeCleared<float>(length);
        foreach (int[] rows in twinRows)
        {
            scale.FillRow(planes[0], rows[0], scales);
            offset?.FillRow(planes[0], rows[0], offsets);
            foreach (int x in planes)
            {
                foreach (int y in rows)
                {
                    float* from = work.Source.Row(x, y), to = work.Destination.Row(x, y), added = work.Accumulate ? to : offsets;
                    for (int z = 0; z < length; z += V.Count)
                        V.Store(to + z, V.MulAdd(V.Load(from + z), V.Load(scales + z), V.Load(added + z)));
                }
            }
        }
    }

    private sealed record Planes(RadialScaling Owner, Grid<float> Source, Grid<float> Destination, bool Accumulate) : ILaneWork<float>
    {
        void ILaneWork<float>.Run<V>(int item, Worker worker) => Owner.Scale<V>(Owner.twinPlanes[item], this, worker);
    }
}
