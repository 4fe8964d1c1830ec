using System.Runtime.CompilerServices;

namespace CovFlow.Stages;

/// <summary>One displaced particle a node, in the order of the lattice. One plane is one part.</summary>
/// <param name="motion">With three velocities, or none.</param>
internal sealed unsafe class LatticeObjects(Box box, Motion motion) : ObjectSource
{
    private const int ChunkSize = 1024;

    public override int Parts => box.Shape.X;

    public override double Reach => motion.FurthestAlongX / box.Sides.X;

    public override void Generate<V>(int part, IObjectSink sink, Worker worker)
    {
        using var scratch = worker.Scratch();
        int length = box.Shape.Z, rows = Math.Max(1, ChunkSize / length), stride = Padding.ToVectors(rows * length) + Padding.MaxLanes;
        float* positions = scratch.Take<float>(3 * stride), velocities = scratch.Take<float>(3 * stride);
        float* grown = scratch.Take<float>(3 * stride);
        var chunk = new ObjectChunk { Part = part, X = positions, Y = positions + stride, Z = positions + (2 * stride) };
        if (motion.Velocities.Length > 0)
            chunk = chunk.WithVelocities(velocities, stride);

        float** shifts = stackalloc float*[3];
        for (int first = 0; first < box.Shape.Y; first += rows)
        {
            int count = 0;
            for (int y = first; y < Math.Min(box.Shape.Y, first + rows); y++, count += length)
            {
                var row = new ObjectChunk { Count = length, X = chunk.X + count, Y = chunk.Y + count, Z = chunk.Z + count };
                for (int axis = 0; axis < 3; axis++)
                    shifts[axis] = motion.Shifts[axis].Row(part, y);
                for (int axis = 0; axis < motion.Velocities.Length; axis++)
                    motion.Velocities[axis].Reals(part, y).CopyTo(new Span<float>(velocities + (axis * stride) + count, length));

                if (motion.Growth is { } growth)
                {
                    CopyStarts(part, y, row, shifts, grown, stride);
                    growth.Apply<V>(row, grown, velocities + count, stride, worker);
                }

                Place<V>(part, y, shifts, row);
            }

            sink.Take<V>(chunk with { First = (long)first * length, Count = count }, worker);
        }
    }

    /// <summary>Writes a row's nodes as its positions, and points its shifts at copies that may be changed.</summary>
    private void CopyStarts(int x, int y, in ObjectChunk row, float** shifts, float* copies, int stride)
    {
        float spacing = (float)box.Spacing;
        for (int z = 0; z < row.Count; z++)
            (row.X[z], row.Y[z], row.Z[z]) = (x * spacing, y * spacing, z * spacing);
        for (int axis = 0; axis < 3; axis++, copies += stride)
        {
            new Span<float>(shifts[axis], row.Count).CopyTo(new Span<float>(copies, row.Count));
            shifts[axis] = copies;
        }
    }

    [MethodImpl(Jit.Kernel)]
    private void Place<V>(int x, int y, float** shifts, in ObjectChunk row)
        where V : unmanaged, ILanes<V, float>
    {
        V spacing = V.Of(box.Spacing), homeX = V.Of(x * box.Spacing), homeY = V.Of(y * box.Spacing);
        V sideX = V.Of(box.Sides.X), sideY = V.Of(box.Sides.Y), sideZ = V.Of(box.Sides.Z);
        for (int z = 0; z < row.Count; z += V.Count)
        {
            V.Store(row.X + z, LaneMath<V>.Modulo(homeX + V.Load(shifts[0] + z), sideX));
            V.Store(row.Y + z, LaneMath<V>.Modulo(homeY + V.Load(shifts[1] + z), sideY));
            V.Store(row.Z + z, LaneMath<V>.Modulo(V.MulAdd(V.Indices + V.Of(z), spacing, V.Load(shifts[2] + z)), sideZ));
        }
    }
}
