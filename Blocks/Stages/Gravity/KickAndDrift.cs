using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

using Floats = System.Runtime.Intrinsics.Vector128<float>;

namespace CovFlow.Stages;

/// <summary>One time step of a displaced lattice, a band of its rows an item.</summary>
/// <remarks>A = −∇φ is taken in four-point differences, read cloud-in-cell.</remarks>
/// <param name="Potential">With <see cref="Ghosts"/> layers filled.</param>
/// <param name="VelocityUnit">What the velocities are multiplied by as they are stored.</param>
internal sealed unsafe record KickAndDrift(Motion Motion, Box Lattice, Grid<float> Potential, TimeStep Step, double VelocityUnit)
    : ILaneWork<float>
{
    /// <summary>The stencil is six nodes wide, and starts two before the particle's cell.</summary>
    public const int Ghosts = 5, Behind = 2;

    /// <summary>So few rows keep the part of the mesh that they read in the second-level cache from one plane to the next.</summary>
    public const int BandRows = 8;

    [MethodImpl(Jit.Kernel)]
    void ILaneWork<float>.Run<V>(int band, Worker worker)
    {
        using var scratch = worker.Scratch();
        Box mesh = Lattice with { Shape = Potential.Shape };
        var cells = new MeshCells(Lattice, mesh, scratch);
        int count = Lattice.Shape.Z, stride = Padding.ToVectors(count);
        float* differences = scratch.TakeCleared<float>(3 * stride);
        V keep = V.Of(Step.Keep), pull = V.Of(-Step.Pull / (12 * mesh.Spacing)), drift = V.Of(Step.Drift), unit = V.Of(VelocityUnit);
        int firstRow = band * BandRows, rows = Math.Min(BandRows, Lattice.Shape.Y - firstRow);
        for (int line = 0; line < Lattice.Shape.X * rows; line++)
        {
            int x = line / rows, y = firstRow + (line % rows);
            cells.Locate<V>(Motion.Shifts, x, y, Behind);
            Differentiate(cells, differences, stride);
            nint next = Motion.Shifts[0].PlaneStride;
            for (int axis = 0; axis < 3; axis++)
            {
                float* shift = Motion.Shifts[axis].Row(x, y), velocity = Motion.Velocities[axis].Row(x, y);
                for (int z = 0; z < count; z += V.Count)
                {
                    Prefetcher.Fetch(shift + next + z);
                    Prefetcher.Fetch(velocity + next + z);
                    V kicked = V.MulAdd(pull, V.Load(differences + (axis * stride) + z), keep * V.Load(velocity + z));
                    V.Store(shift + z, V.MulAdd(drift, kicked, V.Load(shift + z)));
                    V.Store(velocity + z, unit * kicked);
                }
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static Floats Between(Floats from, Floats to, Floats share) => Vector128.MultiplyAddEstimate(to - from, share, from);

    [MethodImpl(Jit.Inline)]
    private static Floats Between(float* from, nint step, Floats share) =>
        Between(Vector128.Load(from), Vector128.Load(from + step), share);

    /// <summary>12h φ′ at the middle one of five nodes.</summary>
    [MethodImpl(Jit.Inline)]
    private static Floats Difference(Floats farBefore, Floats before, Floats after, Floats farAfter) =>
        Vector128.MultiplyAddEstimate(after - before, Vector128.Create(8f), farBefore - farAfter);

    [MethodImpl(Jit.Inline)]
    private static float AlongZ(Floats pair, Floats share) =>
        Between(pair, Vector128.Shuffle(pair, Vector128.Create(1, 1, 1, 1)), share).ToScalar();

    /// <summary>12h φ′ between the third and fourth of six nodes along one axis, and between two along another.</summary>
    [MethodImpl(Jit.Inline)]
    private static Floats Across(float* cell, nint along, Floats share, nint other, Floats otherShare)
    {
        Floats before = Between(cell - along, other, otherShare), low = Between(cell, other, otherShare);
        Floats high = Between(cell + along, other, otherShare), after = Between(cell + (2 * along), other, otherShare);
        Floats atLow = Difference(Between(cell - (2 * along), other, otherShare), before, high, after);
        return Between(atLow, Difference(before, low, after, Between(cell + (3 * along), other, otherShare)), share);
    }

    /// <summary>Each load takes four nodes along z, of which the first two are the particle's cell.</summary>
    [MethodImpl(Jit.Kernel)]
    private void Differentiate(in MeshCells cells, float* differences, nint stride)
    {
        float* origin = Potential.Row(Behind, Behind) + Behind, fx = cells.Fractions(0), fy = cells.Fractions(1), fz = cells.Fractions(2);
        int* ix = cells.Nodes(0), iy = cells.Nodes(1), iz = cells.Nodes(2);
        nint plane = Potential.PlaneStride, row = Potential.RowStride;
        for (nint i = 0, count = Lattice.Shape.Z; i < count; i++)
        {
            float* cell = origin + (ix[i] * plane) + (iy[i] * row) + iz[i];
            // The next planes of the lattice read these.
            float* later = cell + ((4 + (i & 1)) * plane) + ((((i >> 1) & 3) - 1) * row);
            Prefetcher.Fetch(later);
            Prefetcher.Fetch(later + (2 * plane));
            Floats x = Vector128.Create(fx[i]), y = Vector128.Create(fy[i]), z = Vector128.Create(fz[i]);
            differences[i] = AlongZ(Across(cell, plane, x, row, y), z);
            differences[stride + i] = AlongZ(Across(cell, row, y, plane, x), z);

            Floats early = Between(Between(cell - 2, row, y), Between(cell + plane - 2, row, y), x);
            Floats late = Between(Between(cell, row, y), Between(cell + plane, row, y), x);
            Vector128<int> middle = Vector128.Create(1, 2, 1, 2), end = Vector128.Create(2, 3, 2, 3);
            Floats before = Vector128.Shuffle(early, middle), after = Vector128.Shuffle(late, middle);
            Floats alongZ = Difference(early, before, after, Vector128.Shuffle(late, end));
            differences[(2 * stride) + i] = AlongZ(alongZ, z);
        }
    }
}
