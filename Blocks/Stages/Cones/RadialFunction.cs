using System.Runtime.CompilerServices;

namespace CovFlow.Stages;

/// <summary>A smooth function of the distance from an observer, at objects that are still in the box's coordinates.</summary>
internal sealed unsafe class RadialFunction(ChebyshevSeries byDistance, Point observer)
{
    [MethodImpl(Jit.Kernel)]
    public void Evaluate<V>(in ObjectChunk chunk, float* values)
        where V : unmanaged, ILanes<V, float>
    {
        V fromX = V.Of(observer.X), fromY = V.Of(observer.Y), fromZ = V.Of(observer.Z);
        for (int i = 0; i < chunk.Count; i += V.Count)
        {
            V x = V.Load(chunk.X + i) - fromX, y = V.Load(chunk.Y + i) - fromY, z = V.Load(chunk.Z + i) - fromZ;
            V.Store(values + i, V.Sqrt(V.MulAdd(x, x, V.MulAdd(y, y, z * z))));
        }

        byDistance.Evaluate<V>(values, chunk.Count, values);
    }
}
