namespace CovFlow.Stages;

/// <summary>A few thousand objects, with each coordinate in an array that may be read on to the end of a vector.</summary>
internal unsafe struct ObjectChunk
{
    /// <summary>The part of the source that they come from.</summary>
    public int Part;

    /// <summary>How many of that part came before them.</summary>
    public long First;

    public int Count;

    /// <summary>Positions in Mpc/h: in [0, L) in a box, and from the observer in a cone.</summary>
    public float* X, Y, Z;

    /// <summary>Null when every weight is 1.</summary>
    public float* Weight;

    /// <summary>In km/s; null when the objects have none.</summary>
    public float* VelocityX, VelocityY, VelocityZ;

    /// <summary>In a cone: the observed redshift, which is NaN for an object that the survey misses, and the true one.</summary>
    public float* Redshift, TrueRedshift;

    /// <summary>For sampled objects: the node of each in its plane, as <see cref="NodeObjects.Unpack"/> reads it.</summary>
    public int* Nodes;

    /// <summary>With scratch memory for the positions of so many objects.</summary>
    public static ObjectChunk WithRoomFor(int objects, in Worker.ScratchScope scratch) =>
        new() { X = scratch.Take<float>(objects), Y = scratch.Take<float>(objects), Z = scratch.Take<float>(objects) };

    public readonly float* Along(int axis) => axis == 0 ? X : axis == 1 ? Y : Z;

    /// <summary>The same objects, with three rows of velocities a stride apart.</summary>
    public readonly ObjectChunk WithVelocities(float* rows, int stride) =>
        this with { VelocityX = rows, VelocityY = rows + stride, VelocityZ = rows + (2 * stride) };

    public readonly bool IsSeen(int index) => Redshift == null || !float.IsNaN(Redshift[index]);

    /// <summary>
    /// Writes four random words for each object, <paramref name="stride"/> apart. They depend on its place in its part alone.
    /// </summary>
    public readonly void DrawWords<V>(in RandomStream stream, float* words, int stride)
        where V : unmanaged, ILanes<V, float> => stream.Fill<V>((uint)First, (uint)(First >> 32 << 12) | (uint)Part, Count, words, stride);
}

internal interface IObjectSink
{
    /// <summary>Takes a chunk, which is valid only during the call, and which it may change.</summary>
    void Take<V>(in ObjectChunk chunk, Worker worker)
        where V : unmanaged, ILanes<V, float>;
}

/// <summary>
/// A recipe that makes the same objects each time it is asked, part by part, so that a catalogue is never whole in memory.
/// </summary>
internal abstract class ObjectSource
{
    private const int SlabsAThread = 16;

    public abstract int Parts { get; }

    /// <summary>How far the objects of part p lie from the plane x = p L / Parts at most, as a share of L.</summary>
    public abstract double Reach { get; }

    public abstract void Generate<V>(int part, IObjectSink sink, Worker worker)
        where V : unmanaged, ILanes<V, float>;

    /// <summary>The same objects, each chunk of which first goes through a sink that changes it and passes it on.</summary>
    /// <param name="furtherReach">How far it moves them along x at most, as a share of the box.</param>
    public ObjectSource Through(Func<IObjectSink, IObjectSink> filter, double furtherReach = 0) => new Filtered(this, filter, furtherReach);

    /// <summary>Passes every object to a sink that any threads may call at once.</summary>
    /// <remarks>Each thread takes a run of parts, because neighbouring parts would contend for the same cache lines of a map.</remarks>
    public void SendInAnyOrder(IObjectSink sink, Team team)
    {
        int slabs = Math.Min(Parts, SlabsAThread * team.Threads);
        team.For(slabs, new Slabs(this, sink, slabs, 0, 1));
    }

    /// <summary>Passes every object to the sink on one thread, in a fixed order.</summary>
    public void SendInOrder(IObjectSink sink, Team team)
    {
        for (int part = 0; part < Parts; part++)
            team.For(1, new Slabs(this, sink, Parts, part, 0));
    }

    /// <summary>Passes every object to a sink that writes to a mesh within <paramref name="sinkReach"/>·L of each object.</summary>
    /// <remarks>
    /// Even slabs go first and odd ones second. Slabs of one kind never meet, so each cell's sum has one order on any threads.
    /// </remarks>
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

    private sealed class Filtered(ObjectSource inner, Func<IObjectSink, IObjectSink> filter, double furtherReach) : ObjectSource
    {
        public override int Parts => inner.Parts;

        public override double Reach => inner.Reach + furtherReach;

        public override void Generate<V>(int part, IObjectSink sink, Worker worker) => inner.Generate<V>(part, filter(sink), worker);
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
