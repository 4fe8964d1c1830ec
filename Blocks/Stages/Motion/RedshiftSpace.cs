using System.Runtime.CompilerServices;

namespace CovFlow.Stages;

/// <summary>Sees a box's objects from far along z: each is moved by v_z/(aH).</summary>
/// <param name="hubbleRate">aH, in km/s for each Mpc/h.</param>
internal sealed unsafe class RedshiftSpace(double hubbleRate, Box box, IObjectSink next) : IObjectSink
{
    [MethodImpl(Jit.Kernel)]
    void IObjectSink.Take<V>(in ObjectChunk chunk, Worker worker)
    {
        V factor = V.Of(1 / hubbleRate), period = V.Of(box.Sides.Z);
        for (int i = 0; i < chunk.Count; i += V.Count)
            V.Store(chunk.Z + i, LaneMath<V>.Modulo(V.MulAdd(V.Load(chunk.VelocityZ + i), factor, V.Load(chunk.Z + i)), period));
        next.Take<V>(chunk, worker);
    }
}
