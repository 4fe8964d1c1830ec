using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace CovFlow.Stages;

/// <summary>Counts a displaced lattice onto a force mesh, in the same order on any threads.</summary>
internal static unsafe class CloudInCell
{
    /// <summary>
    /// Particles are taken from this many places of a row in turn: a load stalls on a recent store that it partly overlaps.
    /// </summary>
    private const int Streams = 8;

    public static void Count(Motion motion, Box lattice, Grid<float> counts, Team team)
    {
        Box mesh = lattice with { Shape = counts.Shape };
        counts.Clear(team);

        // Even slabs of the lattice go first and odd ones second, and those of one kind never meet on the mesh.
        double reach = Math.Min(lattice.Sides.X, motion.FurthestAlongX + (2 * mesh.Spacing));
        int pairs = lattice.Shape.X / (int)Math.Ceiling(2 * reach / lattice.Spacing) / 2;
        int slabs = Math.Max(1, 2 * pairs);
        for (int parity = 0; parity < Math.Min(2, slabs); parity++)
            team.For(Math.Max(1, pairs), new Slabs(motion.Shifts, lattice, counts, slabs, parity));
        Deposit.Fold(counts, team);
    }

    private sealed record Slabs(Grid<float>[] Shifts, Box Lattice, Grid<float> Counts, int Count, int Parity) : ILaneWork<float>
    {
        void ILaneWork<float>.Run<V>(int item, Worker worker)
        {
            using var scratch = worker.Scratch();
            var cells = new MeshCells(Lattice, Lattice with { Shape = Counts.Shape }, scratch);
            int slab = (2 * item) + Parity;
            for (int x = slab * Lattice.Shape.X / Count; x < (slab + 1) * Lattice.Shape.X / Count; x++)
            {
                for (int y = 0; y < Lattice.Shape.Y; y++)
                {
                    cells.Locate<V>(Shifts, x, y, behind: 0);
                    Spread(cells);
                }
            }
        }

        [MethodImpl(Jit.Inline)]
        private static void AddPair(float* cell, Vector128<float> weights) =>
            *(double*)cell = (Vector128.CreateScalar(*(double*)cell).AsSingle() + weights).AsDouble().ToScalar();

        [MethodImpl(Jit.Kernel)]
        private void Spread(in MeshCells cells)
        {
            float* origin = Counts.Row(0, 0), fx = cells.Fractions(0), fy = cells.Fractions(1), fz = cells.Fractions(2);
            int* ix = cells.Nodes(0), iy = cells.Nodes(1), iz = cells.Nodes(2);
            nint plane = Counts.PlaneStride, row = Counts.RowStride, count = Lattice.Shape.Z, span = (count + Streams - 1) / Streams;
            Vector128<float> first = Vector128.Create(1f, 0, 0, 0), slope = Vector128.Create(-1f, 1, 0, 0);
            for (nint start = 0; start < span; start++)
            {
                for (nint i = start; i < count; i += span)
                {
                    float* cell = origin + (ix[i] * plane) + (iy[i] * row) + iz[i];
                    if (Sse.IsSupported)
                    {
                        // The lattice's later rows fall near these cells.
                        Sse.Prefetch0(cell + (6 * row));
                        Sse.Prefetch0(cell + (7 * row) + plane);
                    }

                    Vector128<float> alongZ = Vector128.MultiplyAddEstimate(slope, Vector128.Create(fz[i]), first);
                    Vector128<float> far = alongZ * fx[i], near = alongZ - far, nearUp = near * fy[i], farUp = far * fy[i];
                    AddPair(cell, near - nearUp);
                    AddPair(cell + row, nearUp);
                    AddPair(cell + plane, far - farUp);
                    AddPair(cell + plane + row, farUp);
                }
            }
        }
    }
}
