using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CovFlow.Stages;

/// <summary>Where a row of displaced lattice particles lies on a force mesh. It lives as long as its scratch memory.</summary>
/// <remarks>The lattice starts midway between the mesh's nodes, where cloud-in-cell weights are linear in a small displacement.</remarks>
internal readonly unsafe struct MeshCells
{
    /// <summary>Fixed, so that one pointer reaches all that is known of a particle.</summary>
    private const int Stride = GridSizes.Largest + Padding.MaxLanes;

    private readonly float* table;
    private readonly Box lattice, mesh;

    public MeshCells(Box lattice, Box mesh, in Worker.ScratchScope scratch)
    {
        (this.lattice, this.mesh) = (lattice, mesh);
        table = scratch.Take<float>(6 * Stride);
    }

    /// <summary>For each particle, the first node of its stencil along an axis.</summary>
    public int* Nodes(int axis) => (int*)table + (2 * axis * Stride);

    /// <summary>For each particle, its way through its cell along an axis.</summary>
    public float* Fractions(int axis) => table + (((2 * axis) + 1) * Stride);

    /// <summary>How far into a mesh a particle's stencil starts.</summary>
    /// <param name="node">Its place among the <see cref="Nodes"/> of axis 0.</param>
    [MethodImpl(Jit.Inline)]
    public static nint Offset(int* node, nint plane, nint row) => (node[0] * plane) + (node[2 * Stride] * row) + node[4 * Stride];

    /// <summary>That particle's way through its cell along an axis, in every lane.</summary>
    [MethodImpl(Jit.Inline)]
    public static Vector128<float> Fraction(int* node, int axis) => Vector128.Create(((float*)node)[((2 * axis) + 1) * Stride]);

    /// <param name="behind">How many nodes before a particle's cell its stencil starts.</param>
    [MethodImpl(Jit.Kernel)]
    public void Locate<V>(Grid<float>[] shifts, int x, int y, int behind)
        where V : unmanaged, ILanes<V, float>
    {
        int refinement = mesh.Shape.X / lattice.Shape.X;
        V scale = V.Of(1 / mesh.Spacing), half = V.Of(0.5);
        for (int axis = 0; axis < 3; axis++)
        {
            float* shift = shifts[axis].Row(x, y), nodes = (float*)Nodes(axis), fractions = Fractions(axis);
            V home = ((axis == 2 ? V.Indices : V.Of(axis == 0 ? x : y)) * V.Of(refinement)) - V.Of(behind);
            V advance = V.Of(axis == 2 ? V.Count * refinement : 0), period = V.Of(mesh.Shape[axis]);
            for (int z = 0; z < lattice.Shape.Z; z += V.Count, home += advance)
            {
                // The home node is added last, so that the fraction keeps all the digits of the displacement.
                V place = V.MulAdd(V.Load(shift + z), scale, half), cells = V.Floor(place);
                V.Store(nodes + z, V.ToWords(LaneMath<V>.Modulo(home + cells, period)));
                V.Store(fractions + z, place - cells);
            }
        }
    }
}
