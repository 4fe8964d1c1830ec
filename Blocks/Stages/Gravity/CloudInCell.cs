using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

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
            Box mesh = Lattice with { Shape = Counts.Shape };
            MeshCells cells = new(Lattice, mesh, scratch), next = new(Lattice, mesh, scratch);
            int slab = (2 * item) + Parity, rows = Lattice.Shape.Y;
            int first = slab * Lattice.Shape.X / Count * rows, end = (slab + 1) * Lattice.Shape.X / Count * rows;
            cells.Locate<V>(Shifts, first / rows, y: 0, behind: 0);
            for (int line = first; line < end; line++, (cells, next) = (next, cells))
            {
                int following = Math.Min(line + 1, end - 1);
                next.Locate<V>(Shifts, following / rows, following % rows, behind: 0);
                Spread(cells, next);
            }
        }

        [MethodImpl(Jit.Inline)]
        private static void AddPair(float* cell, Vector128<float> weights) =>
            *(double*)cell = (Vector128.CreateScalar(*(double*)cell).AsSingle() + weights).AsDouble().ToScalar();

        /// <param name="next">The row that follows, whose cells are fetched meanwhile.</param>
        [MethodImpl(Jit.Kernel)]
        private void Spread(in MeshCells cells, in MeshCells next)
        {
            float* origin = Counts.Row(0, 0);
            int* nodes = cells.Nodes(0);
            nint toNext = (nint)(next.Nodes(0) - nodes);
            nint plane = Counts.PlaneStride, row = Counts.RowStride, count = Lattice.Shape.Z, span = (count + Streams - 1) / Streams;
            Vector128<float> first = Vector128.Create(1f, 0, 0, 0), slope = Vector128.Create(-1f, 1, 0, 0);
            for (nint start = 0; start < span; start++)
            {
                for (int* node = nodes + start; node < nodes + count; node += span)
                {
                    float* cell = origin + MeshCells.Offset(node, plane, row);
                    float* later = origin + MeshCells.Offset(node + toNext, plane, row);
                    Prefetcher.FetchPair(later, row);
                    Prefetcher.FetchPair(later + plane, row);

                    Vector128<float> y = MeshCells.Fraction(node, 1), z = MeshCells.Fraction(node, 2);
                    Vector128<float> alongZ = Vector128.MultiplyAddEstimate(slope, z, first), far = alongZ * MeshCells.Fraction(node, 0);
                    Vector128<float> near = alongZ - far, nearUp = near * y, farUp = far * y;
                    AddPair(cell, near - nearUp);
                    AddPair(cell + row, nearUp);
                    AddPair(cell + plane, far - farUp);
                    AddPair(cell + plane + row, farUp);
                }
            }
        }
    }
}
