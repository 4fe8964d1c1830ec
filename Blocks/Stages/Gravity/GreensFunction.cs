using System.Runtime.CompilerServices;

namespace CovFlow.Stages;

/// <summary>Takes a mesh of particle counts to φ, with ∇²φ = δ: −1/k², with the cloud-in-cell window divided out once.</summary>
internal sealed unsafe class GreensFunction : IModeFactor<float>
{
    private readonly int size;
    private readonly double scale;
    private readonly float[] squares, inverseWindow;

    public GreensFunction(Box mesh, double particles)
    {
        size = mesh.Size;
        scale = -1 / (particles * mesh.Fundamental * mesh.Fundamental);
        int[] wavenumbers = [.. Enumerable.Range(0, size + Padding.MaxLanes).Select(index => Math.Min(index % size, size - (index % size)))];
        squares = [.. wavenumbers.Select(m => (float)m * m)];
        inverseWindow = [.. wavenumbers.Select(m => (float)(1 / BSpline.Window(order: 2, (double)m / size)))];
    }

    [MethodImpl(Jit.Kernel)]
    void IModeFactor<float>.Multiply<V>(float* modes, int ky, int kzIndex)
    {
        fixed (float* square = squares, inverse = inverseWindow)
        {
            V across = V.Load(square + ky) + V.Broadcast(square + kzIndex);
            V lineFactor = V.Of(scale * inverse[kzIndex]) * V.Load(inverse + ky);
            for (int x = 0; x < size; x++, modes += 2 * V.Count)
            {
                V kSquared = across + V.Broadcast(square + x);
                V factor = (lineFactor * V.Broadcast(inverse + x) / kSquared) & (kSquared > default(V));
                V.Store(modes, V.Load(modes) * factor);
                V.Store(modes + V.Count, V.Load(modes + V.Count) * factor);
            }
        }
    }
}
