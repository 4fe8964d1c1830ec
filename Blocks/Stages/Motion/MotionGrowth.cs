using System.Runtime.CompilerServices;

namespace CovFlow.Stages;

/// <summary>Takes displacements and velocities from one epoch to that at which a cone's observer sees each object.</summary>
/// <remarks>
/// With g the growth from that epoch, Ψ = gΨ₁ + g²Ψ₂ and v = aHf (gΨ₁ + 2g²Ψ₂). The displacement and velocity at g = 1 give both orders.
/// That is exact for the first two orders of perturbation theory, and matches the value and slope of any other scheme.
/// </remarks>
/// <param name="speed">aHf at each distance, in km/s for each Mpc/h.</param>
/// <param name="ownSpeed">The same at the motion's own epoch.</param>
internal sealed unsafe class MotionGrowth(RadialFunction growth, RadialFunction speed, double ownSpeed)
{
    /// <param name="starts">The objects, before they have moved.</param>
    /// <param name="shifts">Three components, a stride apart, as are the velocities.</param>
    [MethodImpl(Jit.Kernel)]
    public void Apply<V>(in ObjectChunk starts, float* shifts, float* velocities, int stride, Worker worker)
        where V : unmanaged, ILanes<V, float>
    {
        using var scratch = worker.Scratch();
        float* factors = scratch.Take<float>(starts.Count), speeds = scratch.Take<float>(starts.Count);
        growth.Evaluate<V>(starts, factors);
        speed.Evaluate<V>(starts, speeds);
        V unit = V.Of(1 / ownSpeed);
        for (int axis = 0; axis < 3; axis++, shifts += stride, velocities += stride)
        {
            for (int i = 0; i < starts.Count; i += V.Count)
            {
                V g = V.Load(factors + i), shift = V.Load(shifts + i);
                V secondOrder = (V.Load(velocities + i) * unit) - shift;
                V first = g * (shift - secondOrder), second = g * g * secondOrder;
                V.Store(shifts + i, first + second);
                V.Store(velocities + i, V.Load(speeds + i) * (first + second + second));
            }
        }
    }
}
