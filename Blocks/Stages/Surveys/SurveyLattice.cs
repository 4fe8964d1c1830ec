using System.Runtime.CompilerServices;

namespace CovFlow.Stages;

/// <summary>Evenly spaced points of a survey's mesh between two distances, from the observer. One plane of cells is one part.</summary>
/// <remarks>A whole number of them spans a cell, so the assignment kernel removes the lattice's own frequencies exactly.</remarks>
internal sealed unsafe class SurveyLattice(SurveyMesh mesh, double near, double far, int pointsASide) : ObjectSource
{
    private const int ChunkSize = 2048;

    /// <summary>Where the points stand in their small cells. No symmetry lines them up with the edges of a mask's pixels.</summary>
    private static readonly Point Offset = new(0.4142, 0.6180, 0.2679);

    private readonly Point step = Point.Of(axis => mesh.Padded.SpacingAlong(axis) / pointsASide);
    private readonly GridShape counts = mesh.Padded.Shape.Times(pointsASide);

    public override int Parts => mesh.Padded.Shape.X;

    public override double Reach => 1.0 / Parts;

    public double PointVolume => step.X * step.Y * step.Z;

    [MethodImpl(Jit.Kernel)]
    public override void Generate<V>(int part, IObjectSink sink, Worker worker)
    {
        using var scratch = worker.Scratch();
        var chunk = ObjectChunk.WithRoomFor(ChunkSize + counts.Z, scratch) with { Part = part };
        for (int plane = part * pointsASide; plane < (part + 1) * pointsASide; plane++)
        {
            for (int row = 0; row < counts.Y; row++)
            {
                AddRow(Place(0, plane), Place(1, row), ref chunk);
                if (chunk.Count < ChunkSize)
                    continue;

                sink.Take<V>(chunk, worker);
                chunk.Count = 0;
            }
        }

        if (chunk.Count > 0)
            sink.Take<V>(chunk, worker);
    }

    private double Place(int axis, int index) => mesh.Origin[axis] + ((index + Offset[axis]) * step[axis]);

    private void AddRow(double x, double y, ref ObjectChunk chunk)
    {
        double across = (x * x) + (y * y), least = (near * near) - across, greatest = (far * far) - across, z = Place(2, 0);
        for (int i = 0; i < counts.Z && greatest > 0; i++, z += step.Z)
        {
            if (z * z < least || z * z > greatest)
                continue;

            (chunk.X[chunk.Count], chunk.Y[chunk.Count], chunk.Z[chunk.Count]) = ((float)x, (float)y, (float)z);
            chunk.Count++;
        }
    }
}
