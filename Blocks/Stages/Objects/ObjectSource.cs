namespace CovFlow.Stages;

/// <summary>A few thousand objects, with each coordinate in an array that may be read on to the end of a vector.</summary>
internal unsafe struct ObjectChunk
{
    /// <summary>The part of the source that they come from.</summary>
    public int Part;

    public int Count;

    /// <summary>Positions in [0, L), in Mpc/h.</summary>
    public float* X, Y, Z;

    /// <summary>Null when every weight is 1.</summary>
    public float* Weight;
}

internal interface IObjectSink
{
    /// <summary>Takes a chunk, which is valid only during the call.</summary>
    void Take<V>(in ObjectChunk chunk, Worker worker)
        where V : unmanaged, ILanes<V, float>;
}

/// <summary>A recipe that makes the same objects each time it is asked, part by part, so that a catalogue is never whole in memory.</summary>
internal abstract class ObjectSource
{
    public abstract int Parts { get; }

    /// <summary>How far the objects of part p lie from the plane x = p L / Parts at most, as a share of L.</summary>
    public abstract double Reach { get; }

    public abstract void Generate<V>(int part, IObjectSink sink, Worker worker)
        where V : unmanaged, ILanes<V, float>;

    /// <summary>Passes every object to the sink on one thread, in a fixed order.</summary>
    public void SendInOrder(IObjectSink sink, Team team)
    {
        for (int part = 0; part < Parts; part++)
            team.For(1, new Slabs(this, sink, Parts, part, 0));
    }

    /// <summary>Passes every object to a sink that writes to a mesh within <paramref name="sinkReach"/>·L of each object.</summary>
    /// <remarks>Even slabs go first and odd ones second. Slabs of one kind never meet, so each cell's sum has one order on any threads.</remarks>
    public void SendInSlabs(IObjectSink sink, double sinkReach, Team team)
    {
        int thickness = (int)Math.Ceiling(2 * Math.Min(1, Reach + sinkReach) * Parts), pairs = Parts / thickness / 2;
        if (pairs < 2)
        {
            SendInOrder(sink, team);
            return;
        }

        team.For(pairs, new Slabs(this, sink, 2 * pairs, 0, 2));
        team.For(pairs, new Slabs(this, sink, 2 * pairs, 1, 2));
    }

    /// <summary>Item i is slab First + i·Step, of Count slabs in all.</summary>
    private sealed record Slabs(ObjectSource Source, IObjectSink Sink, int Count, int First, int Step) : ILaneWork<float>
    {
        void ILaneWork<float>.Run<V>(int item, Worker worker)
        {
            int slab = First + (item * Step);
            for (int part = slab * Source.Parts / Count; part < (slab + 1) * Source.Parts / Count; part++)
                Source.Generate<V>(part, Sink, worker);
        }
    }
}
