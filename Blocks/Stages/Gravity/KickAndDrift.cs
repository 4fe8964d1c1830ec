using System.Runtime.CompilerServices;

namespace CovFlow.Stages;

/// <summary>One time step of a displaced lattice under A = −∇φ, a plane of it an item.</summary>
/// <param name="Potential">With <see cref="MeshGradient.Ghosts"/> layers filled.</param>
/// <param name="VelocityUnit">What the velocities are multiplied by as they are stored.</param>
internal sealed unsafe record KickAndDrift(Motion Motion, Box Lattice, Grid<float> Potential, TimeStep Step, double VelocityUnit)
    : ILaneWork<float>
{
    [MethodImpl(Jit.Kernel)]
    void ILaneWork<float>.Run<V>(int x, Worker worker)
    {
        using var scratch = worker.Scratch();
        Box mesh = Lattice with { Shape = Potential.Shape };
        MeshCells cells = new(Lattice, mesh, scratch), next = new(Lattice, mesh, scratch);
        int rows = Lattice.Shape.Y, count = Lattice.Shape.Z, stride = Padding.ToVectors(count);
        var gradient = new MeshGradient(Potential, count, scratch);
        float* differences = scratch.Take<float>(3 * stride);
        nint later = 2 * Motion.Shifts[0].RowStride;
        V keep = V.Of(Step.Keep), pull = V.Of(-Step.Pull / (12 * mesh.Spacing)), drift = V.Of(Step.Drift), unit = V.Of(VelocityUnit);
        cells.Locate<V>(Motion.Shifts, x, y: 0, MeshGradient.Behind);
        for (int y = 0; y < rows; y++, (cells, next) = (next, cells))
        {
            next.Locate<V>(Motion.Shifts, x, Math.Min(y + 1, rows - 1), MeshGradient.Behind);
            gradient.Read<V>(cells, next, differences, stride);
            for (int axis = 0; axis < 3; axis++)
            {
                float* shift = Motion.Shifts[axis].Row(x, y), velocity = Motion.Velocities[axis].Row(x, y);
                for (int z = 0; z < count; z += V.Count)
                {
                    Prefetcher.Fetch(shift + (2 * later) + z);
                    Prefetcher.Fetch(velocity + later + z);
                    V kicked = V.MulAdd(pull, V.Load(differences + (axis * stride) + z), keep * V.Load(velocity + z));
                    V.Store(shift + z, V.MulAdd(drift, kicked, V.Load(shift + z)));
                    V.Store(velocity + z, unit * kicked);
                }
            }
        }
    }
}
