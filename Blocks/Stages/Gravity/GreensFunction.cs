using System.Runtime.CompilerServices;

namespace CovFlow.Stages;

/// <summary>Takes a mesh of particle counts to φ, with ∇²φ = δ: −1/k², with the cloud-in-cell window divided out once.</summary>
internal sealed unsafe class GreensFunction(Box mesh, double particles) : IModeFactor<float>
{
    private readonly double scale = -1 / (particles * mesh.Fundamental * mesh.Fundamental);
    private readonly float[][] squares = Tables(mesh, (m, size) => Math.Pow((double)m * mesh.Shape.Longest / size, 2));
    private readonly float[][] inverseWindow = Tables(mesh, (m, size) => 1 / BSpline.Window(order: 2, (double)m / size));

    [MethodImpl(Jit.Kernel)]
    void IModeFactor<float>.Multiply<V>(float* modes, int ky, int kzIndex)
    {
        fixed (float* squareX = squares[0], squareY = squares[1], inverseX = inverseWindow[0], inverseY = inverseWindow[1])
        {
            V across = V.Load(squareY + ky) + V.Of(squares[2][kzIndex]);
            V lineFactor = V.Of(scale * inverseWindow[2][kzIndex]) * V.Load(inverseY + ky);
            for (int x = 0, size = mesh.Shape.X; x < size; x++, modes += 2 * V.Count)
            {
                V kSquared = across + V.Broadcast(squareX + x);
                V factor = (lineFactor * V.Broadcast(inverseX + x) / kSquared) & (kSquared > default(V));
                V.Store(modes, V.Load(modes) * factor);
                V.Store(modes + V.Count, V.Load(modes + V.Count) * factor);
            }
        }
    }

    /// <summary>A function of the wavenumber's size and the number of nodes, by index along each axis.</summary>
    private static float[][] Tables(Box mesh, Func<int, int, double> function) => mesh.Shape.ByAxis(axis =>
        Enumerable.Range(0, axis.Size + Padding.MaxLanes).Select(index => (float)function(axis.Fold(index), axis.Size)).ToArray());
}
