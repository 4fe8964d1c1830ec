using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace CovFlow.Stages;

/// <summary>Carries sampled objects to where the matter about them has gone, and gives them its velocity and a random one.</summary>
internal sealed unsafe class MoveWithMatter(Tracer tracer, Pending<Population> population) : IStep
{
    public IReadOnlyList<Product> Inputs => [tracer.Objects, Motion.Product];

    public void Reserve(WorkspacePlan plan) => plan.Make(tracer.Objects, Motion.Product);

    public void Run(Realisation realisation)
    {
        Motion motion = realisation.Get(Motion.Product);
        RandomStream stream = realisation.Stream(Purpose.Dispersion, tracer);
        Box box = realisation.Box;
        ObjectSource moved = realisation.Get(tracer.Objects)
            .Through(next => new Mover(box, motion, population.Value.Parameters, stream, next), motion.FurthestAlongX / box.Sides.X);
        realisation.Set(tracer.Objects, moved);
    }

    private sealed class Mover(Box box, Motion motion, GalaxyParameters galaxies, RandomStream stream, IObjectSink next) : IObjectSink
    {
        private readonly Grid<float>[] grids = [.. motion.Shifts, .. motion.Velocities];

        [MethodImpl(Jit.Kernel)]
        void IObjectSink.Take<V>(in ObjectChunk chunk, Worker worker)
        {
            using var scratch = worker.Scratch();
            int stride = Padding.ToVectors(chunk.Count);
            float* shifts = scratch.TakeCleared<float>(6 * stride), velocities = shifts + (3 * stride);

            // A lone velocity is read as the fourth row, and belongs in the last.
            Trilinear.At<V>(chunk, box, scratch).Read(grids, shifts, stride);
            if (motion.Velocities.Length == 1)
                new Span<float>(velocities, stride).CopyTo(new Span<float>(velocities + (2 * stride), stride));

            motion.Growth?.Apply<V>(chunk, shifts, velocities, stride, worker);
            for (int axis = 0; axis < 3; axis++, shifts += stride)
            {
                float* positions = chunk.Along(axis);
                V period = V.Of(box.Sides[axis]);
                for (int i = 0; i < chunk.Count; i += V.Count)
                    V.Store(positions + i, LaneMath<V>.Modulo(V.Load(positions + i) + V.Load(shifts + i), period));
            }

            if (galaxies.VelocityBias != 1)
            {
                var all = new Span<float>(velocities, 3 * stride);
                TensorPrimitives.Multiply(all, (float)galaxies.VelocityBias, all);
            }

            if (galaxies.Dispersion > 0)
            {
                float* words = scratch.Take<float>(4 * stride);
                chunk.DrawWords<V>(stream, words, stride);
                Disperse<V>(chunk.Count, words, velocities, stride);
            }

            next.Take<V>(chunk.WithVelocities(velocities, stride), worker);
        }

        /// <summary>
        /// A random direction, and a speed that goes as G^γ, for a gamma deviate G of shape 2. Then ⟨G^(2γ)⟩ = Γ(2 + 2γ).
        /// </summary>
        [MethodImpl(Jit.Kernel)]
        private void Disperse<V>(int count, float* words, float* velocities, int stride)
            where V : unmanaged, ILanes<V, float>
        {
            double tail = galaxies.DispersionTail;
            V scale = V.Of(galaxies.Dispersion * Math.Sqrt(3 / SpecialFunctions.Gamma(2 + (2 * tail)))), power = V.Of(tail), one = V.Of(1);
            for (int i = 0; i < count; i += V.Count)
            {
                V uniforms = Deviates<V>.Uniform(V.Load(words + i)) * Deviates<V>.Uniform(V.Load(words + stride + i));
                V gamma = V.Max(V.Abs(LaneMath<V>.Log(uniforms)), V.Of(1e-10));
                V speed = scale * (tail == 1 ? gamma : LaneMath<V>.Exp(power * LaneMath<V>.Log(gamma)));
                V mu = V.Of(2) * Deviates<V>.Centred(V.Load(words + (2 * stride) + i));
                V across = speed * V.Sqrt(V.Abs(V.MulSub(mu, mu, one)));
                V sine = Deviates<V>.Phase(V.Load(words + (3 * stride) + i), out V cosine);
                V.Store(velocities + i, V.MulAdd(across, cosine, V.Load(velocities + i)));
                V.Store(velocities + stride + i, V.MulAdd(across, sine, V.Load(velocities + stride + i)));
                V.Store(velocities + (2 * stride) + i, V.MulAdd(speed, mu, V.Load(velocities + (2 * stride) + i)));
            }
        }
    }
}
