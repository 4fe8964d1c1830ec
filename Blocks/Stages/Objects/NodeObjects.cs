using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CovFlow.Stages;

/// <summary>
/// The objects of a grid of counts, each moved off its node by a draw from the interpolation kernel. One plane is one part.
/// </summary>
/// <remarks>
/// An interpolated density is a sum of kernels on the nodes, so this is exactly its Poisson process, with no inverse CDF.
/// </remarks>
internal sealed unsafe class NodeObjects(Grid<float> counts, Box box, int order, RandomStream offsets) : ObjectSource
{
    private const int ChunkSize = 1024, Burst = 8, NodeBits = 12;

    public override int Parts => box.Shape.X;

    public override double Reach => order / 2.0 / box.Shape.X;

    /// <summary>A chunk is sent once it has passed its size, which is tested after each run of 64 nodes.</summary>
    private static int Capacity => ChunkSize + (64 * Burst) + Padding.MaxLanes;

    public static (int Y, int Z) Unpack(int node) => (node >> NodeBits, node & ((1 << NodeBits) - 1));

    [MethodImpl(Jit.Kernel)]
    public override void Generate<V>(int part, IObjectSink sink, Worker worker)
    {
        using var scratch = worker.Scratch();
        var batch = new Batch(part, sink, worker) { Nodes = scratch.Take<int>(Capacity), Words = scratch.Take<float>(4 * Capacity) };
        int* nodes = batch.Nodes, next = nodes;
        for (int y = 0; y < box.Shape.Y; y++)
        {
            for (int first = 0; first < box.Shape.Z; first += 64)
            {
                int* run = (int*)counts.Row(part, y) + first;
                for (ulong occupied = Occupied<V>(run, Math.Min(64, box.Shape.Z - first)); occupied != 0; occupied &= occupied - 1)
                {
                    // Writing a whole burst and then stepping by the count costs less than a loop of uncertain length.
                    int z = BitOperations.TrailingZeroCount(occupied), count = run[z];
                    Vector128<int> node = Vector128.Create((y << NodeBits) + first + z);
                    for (; ; count -= Burst)
                    {
                        node.Store(next);
                        node.Store(next + 4);
                        if (count <= Burst)
                            break;
                        next += Burst;
                        if (next - nodes >= ChunkSize)
                            next = Send<V>(ref batch, (int)(next - nodes));
                    }

                    next += count;
                }

                if (next - nodes >= ChunkSize)
                    next = Send<V>(ref batch, (int)(next - nodes));
            }
        }

        if (next > nodes)
            Send<V>(ref batch, (int)(next - nodes));
    }

    [MethodImpl(Jit.Inline)]
    private static ulong Occupied<V>(int* run, int length)
        where V : unmanaged, ILanes<V, float>
    {
        ulong bits = 0;
        for (int i = 0; i < length; i += V.Count)
            bits |= (ulong)V.MaskBits(V.AddWords(V.Load((float*)run + i), V.Word(int.MaxValue))) << i;
        return bits & (ulong.MaxValue >> (64 - length));
    }

    /// <summary>Turns the listed nodes into positions and passes them on.</summary>
    [MethodImpl(Jit.Kernel)]
    private int* Send<V>(ref Batch batch, int count)
        where V : unmanaged, ILanes<V, float>
    {
        float* x = batch.Words, y = x + Capacity, z = y + Capacity;
        var chunk = new ObjectChunk { Part = batch.Part, First = batch.Sent, Count = count, X = x, Y = y, Z = z, Nodes = batch.Nodes };
        chunk.DrawWords<V>(offsets, x, Capacity);
        V spacing = V.Of(box.Spacing), plane = V.Of(batch.Part);
        V sideX = V.Of(box.Sides.X), sideY = V.Of(box.Sides.Y), sideZ = V.Of(box.Sides.Z);
        for (int i = 0; i < count; i += V.Count)
        {
            V node = V.Load((float*)batch.Nodes + i);
            V.Store(x + i, Place(plane, V.Load(x + i), spacing, sideX));
            V.Store(y + i, Place(V.FromWords(V.ShiftRight(node, NodeBits)), V.Load(y + i), spacing, sideY));
            V.Store(z + i, Place(V.FromWords(node & V.Word((1 << NodeBits) - 1)), V.Load(z + i), spacing, sideZ));
        }

        batch.Sink.Take<V>(chunk, batch.Worker);
        batch.Sent += count;
        return batch.Nodes;
    }

    [MethodImpl(Jit.Inline)]
    private V Place<V>(V node, V word, V spacing, V length)
        where V : unmanaged, ILanes<V, float> =>
        LaneMath<V>.Wrap((node + (order == 1 ? Deviates<V>.Centred(word) : Deviates<V>.Tent(word))) * spacing, length);

    private struct Batch(int part, IObjectSink sink, Worker worker)
    {
        public readonly int Part = part;
        public readonly IObjectSink Sink = sink;
        public readonly Worker Worker = worker;
        public int* Nodes;
        public float* Words;
        public long Sent;
    }
}
