using System.Runtime.CompilerServices;

namespace CovFlow.Stages;

/// <summary>One displaced particle a node, in the order of the lattice. One plane is one part.</summary>
/// <param name="velocities">Three grids, or none.</param>
internal sealed unsafe class LatticeObjects(Box box, Grid<float>[] shifts, Grid<float>[] velocities, double reach) : ObjectSource
{
    private const int ChunkSize = 1024;

    public override int Parts => box.Size;

    public override double Reach => reach;

    [MethodImpl(Jit.Kernel)]
    public override void Generate<V>(int part, IObjectSink sink, Worker worker)
    {
        using var scratch = worker.Scratch();
        int n = box.Size, rows = Math.Max(1, ChunkSize / n), stride = Padding.ToVectors(rows * n) + Padding.MaxLanes;
        float* columns = scratch.Take<float>(6 * stride);
        var chunk = new ObjectChunk { Part = part, X = columns, Y = columns + stride, Z = columns + (2 * stride) };
        if (velocities.Length > 0)
            chunk =
                chunk with { VelocityX = columns + (3 * stride), VelocityY = columns + (4 * stride), VelocityZ = columns + (5 * stride) };
        V spacing = V.Of(box.Spacing), length = V.Of(box.Length), plane = V.Of(part * box.Spacing);
        for (int first = 0; first < n; first += rows)
        {
            int count = 0;
            for (int y = first; y < Math.Min(n, first + rows); y++, count += n)
            {
                float* x = shifts[0].Row(part, y), across = shifts[1].Row(part, y), along = shifts[2].Row(part, y);
                for (int z = 0; z < n; z += V.Count)
                {
                    V.Store(chunk.X + count + z, LaneMath<V>.Modulo(plane + V.Load(x + z), length));
                    V.Store(chunk.Y + count + z, LaneMath<V>.Modulo(V.Of(y * box.Spacing) + V.Load(across + z), length));
                    V.Store(chunk.Z + count + z, LaneMath<V>.Modulo(V.MulAdd(V.Indices + V.Of(z), spacing, V.Load(along + z)), length));
                }

                for (int axis = 0; axis < velocities.Length; axis++)
                    velocities[axis].Reals(part, y).CopyTo(new Span<float>(columns + ((3 + axis) * stride) + count, n));
            }

            sink.Take<V>(chunk with { First = (long)first * n, Count = count }, worker);
        }
    }
}
