using System.Runtime.CompilerServices;

namespace CovFlow.Stages;

/// <summary>Gives sampled objects the velocity of the field at their positions, and perhaps a random part, as they are made.</summary>
/// <param name="evolution">In a cone: what the field is multiplied by, against distance from the observer.</param>
internal sealed unsafe class AddVelocities(Tracer tracer, DrawVelocities grids, RadialFunction? evolution) : IStep
{
    public IReadOnlyList<Product> Inputs => [tracer.Objects];

    public void Reserve(WorkspacePlan plan) => plan.Make(tracer.Objects, [.. grids.Components, .. grids.SavedDensity]);

    public void Run(Realisation realisation) =>
        realisation.Filter(tracer, next => new Mover(tracer, grids, evolution, realisation, next));

    private sealed class Mover(Tracer tracer, DrawVelocities grids, RadialFunction? byDistance, Realisation realisation, IObjectSink next)
        : IObjectSink
    {
        private readonly Grid<float>[] components = grids.Components.In(realisation), density = grids.SavedDensity.In(realisation);

        void IObjectSink.Take<V>(in ObjectChunk chunk, Worker worker)
        {
            using var scratch = worker.Scratch();
            int stride = Padding.ToVectors(chunk.Count), first = 3 - components.Length;
            float* velocities = scratch.TakeCleared<float>(3 * stride), local = scratch.Take<float>(stride);
            float* words = scratch.Take<float>(4 * stride);
            var reader = Trilinear.At<V>(chunk, realisation.Box, scratch);
            for (int axis = first; axis < 3; axis++)
                reader.Read(components[axis - first], velocities + (axis * stride));
            if (byDistance is not null)
                Evolve<V>(chunk, byDistance, local, velocities, stride);
            if (grids.Dispersion is { } random)
            {
                if (density.Length > 0)
                    reader.Read(density[0], local);
                else
                    new Span<float>(local, stride).Clear();
                chunk.DrawWords<V>(realisation.Stream(Purpose.Dispersion, tracer), words, stride);
                Disperse<V>(random, chunk.Count, local, words, velocities, stride);
            }

            next.Take<V>(chunk.WithVelocities(velocities, stride), worker);
        }

        [MethodImpl(Jit.Kernel)]
        private static void Disperse<V>(Dispersion random, int count, float* contrasts, float* words, float* velocities, int stride)
            where V : unmanaged, ILanes<V, float>
        {
            V power = V.Of(random.Alpha / 2), scale = V.Of(Math.Sqrt(random.Beta));
            for (int i = 0; i < count; i += V.Count)
            {
                V density = V.Max(V.Load(contrasts + i) + V.Of(1), V.Of(1e-7));
                V.Store(contrasts + i, scale * LaneMath<V>.Exp(power * LaneMath<V>.Log(density)));
            }

            for (int i = 0; i < count && random.UniformVariance > 0; i += V.Count)
                V.Store(contrasts + i, V.Sqrt(V.MulAdd(V.Load(contrasts + i), V.Load(contrasts + i), V.Of(random.UniformVariance))));
            for (int pair = 0; pair < 2; pair++, words += 2 * stride, velocities += 2 * stride)
            {
                for (int i = 0; i < count; i += V.Count)
                {
                    V normal = Deviates<V>.Normals(V.Load(words + i), V.Load(words + stride + i), out V other), rms = V.Load(contrasts + i);
                    V.Store(velocities + i, V.MulAdd(rms, normal, V.Load(velocities + i)));
                    if (pair == 0)
                        V.Store(velocities + stride + i, V.MulAdd(rms, other, V.Load(velocities + stride + i)));
                }
            }
        }

        [MethodImpl(Jit.Kernel)]
        private static void Evolve<V>(in ObjectChunk chunk, RadialFunction evolution, float* factors, float* velocities, int stride)
            where V : unmanaged, ILanes<V, float>
        {
            evolution.Evaluate<V>(chunk, factors);
            for (int axis = 0; axis < 3; axis++, velocities += stride)
            {
                for (int i = 0; i < chunk.Count; i += V.Count)
                    V.Store(velocities + i, V.Load(velocities + i) * V.Load(factors + i));
            }
        }
    }
}
