using System.Runtime.CompilerServices;

namespace CovFlow.Stages;

/// <summary>From here on, a box's objects are seen from far along z: each is moved by v_z/(aH).</summary>
/// <param name="speed">aH, in km/s for each Mpc/h.</param>
internal sealed unsafe class RedshiftSpace(double speed) : IStep
{
    public void Run(Realisation realisation) =>
        realisation.Objects = realisation.Objects.Through(next => new Shifter(1 / speed, realisation.Box.Length, next));

    private sealed class Shifter(double shift, double length, IObjectSink next) : IObjectSink
    {
        [MethodImpl(Jit.Kernel)]
        void IObjectSink.Take<V>(in ObjectChunk chunk, Worker worker)
        {
            V factor = V.Of(shift), period = V.Of(length);
            for (int i = 0; i < chunk.Count; i += V.Count)
                V.Store(chunk.Z + i, LaneMath<V>.Modulo(V.MulAdd(V.Load(chunk.VelocityZ + i), factor, V.Load(chunk.Z + i)), period));
            next.Take<V>(chunk, worker);
        }
    }
}
