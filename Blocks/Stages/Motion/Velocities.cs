using System.Runtime.CompilerServices;

namespace CovFlow.Stages;

/// <summary>Each component of a random velocity has the variance β (1 + δ)^α (Baratta et al. 2023).</summary>
/// <param name="Beta">In (km/s)².</param>
internal sealed record Dispersion(double Alpha, double Beta);

/// <summary>
/// Gives sampled objects the linear flow of the density's own modes, and perhaps a random part. It runs before the sampling, and after.
/// </summary>
/// <param name="divergence">Draws θ = −∇·v/(aH).</param>
/// <param name="speed">aH, in km/s for each Mpc/h.</param>
/// <param name="alongZOnly">Leaves out the components that nothing will read. The one along z is the same either way.</param>
/// <param name="evolution">In a cone: what the flow is multiplied by, against distance from the centre.</param>
internal sealed unsafe class Velocities(
    DrawModes divergence, double speed, Dispersion? dispersion, bool alongZOnly, ChebyshevSeries? evolution = null)
{
    private const string Density = "density";

    /// <summary>Makes the flow, and saves the density, which the sampling will overwrite.</summary>
    public IStep Before => new ActionStep(MakeGrids);

    /// <summary>Has the velocities added to the objects as they are made.</summary>
    public IStep After =>
        new ActionStep(realisation => realisation.Objects = realisation.Objects.Through(next => new Mover(this, realisation, next)));

    private Dispersion? Random => dispersion;

    private ChebyshevSeries? Evolution => evolution;

    private string[] Components => Names(alongZOnly);

    public static void Reserve(WorkspacePlan plan, int size, bool hasDispersion, bool alongZOnly)
    {
        foreach (string name in hasDispersion ? [.. Names(alongZOnly), Density] : Names(alongZOnly))
            plan.ReserveGrid(name, size);
        plan.SharedBytes += ModeAmplitudes.BytesFor(size);
    }

    private static string[] Names(bool alongZOnly) => alongZOnly ? VectorField.Velocity[2..] : VectorField.Velocity;

    private void MakeGrids(Realisation realisation)
    {
        Grid<float>[] flow = VectorField.Grids(realisation, Components),
            density = VectorField.Grids(realisation, dispersion is null ? [] : [Density]);
        divergence.Fill(realisation, flow[^1]);
        VectorField.FromDivergence(realisation.Box, flow, realisation.Team, -speed);
        foreach (Grid<float> copy in density)
            realisation.Field.CopyTo(copy, realisation.Team);
        foreach (Grid<float> grid in flow.Concat(density))
            Trilinear.FillGhosts(grid, realisation.Team);
    }

    private sealed class Mover(Velocities model, Realisation realisation, IObjectSink next) : IObjectSink
    {
        private readonly Grid<float>[] flow = VectorField.Grids(realisation, model.Components);
        private readonly Grid<float>[] density = VectorField.Grids(realisation, model.Random is null ? [] : [Density]);

        void IObjectSink.Take<V>(in ObjectChunk chunk, Worker worker)
        {
            using var scratch = worker.Scratch();
            int stride = Padding.ToVectors(chunk.Count), first = 3 - flow.Length;
            float* velocities = scratch.TakeCleared<float>(3 * stride), local = scratch.Take<float>(stride),
                words = scratch.Take<float>(4 * stride);
            var reader = Trilinear.At<V>(chunk, realisation.Box, scratch);
            for (int axis = first; axis < 3; axis++)
                reader.Read(flow[axis - first], velocities + (axis * stride));
            if (model.Evolution is { } evolution)
                Evolve<V>(chunk, evolution, local, velocities, stride);
            if (model.Random is { } random)
            {
                reader.Read(density[0], local);
                chunk.DrawWords<V>(realisation.Stream(Purpose.Dispersion), words, stride);
                Disperse<V>(random, chunk.Count, local, words, velocities, stride);
            }

            next.Take<V>(
                chunk with { VelocityX = velocities, VelocityY = velocities + stride, VelocityZ = velocities + (2 * stride) }, worker);
        }

        [MethodImpl(Jit.Kernel)]
        private static void Disperse<V>(Dispersion random, int count, float* contrasts, float* words, float* velocities, int stride)
            where V : unmanaged, ILanes<V, float>
        {
            V power = V.Of(random.Alpha / 2), scale = V.Of(Math.Sqrt(random.Beta));
            for (int i = 0; i < count; i += V.Count)
                V.Store(
                    contrasts + i, scale * LaneMath<V>.Exp(power * LaneMath<V>.Log(V.Max(V.Load(contrasts + i) + V.Of(1), V.Of(1e-7)))));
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
        private void Evolve<V>(in ObjectChunk chunk, ChebyshevSeries evolution, float* factors, float* velocities, int stride)
            where V : unmanaged, ILanes<V, float>
        {
            V centre = V.Of(realisation.Box.Length / 2);
            for (int i = 0; i < chunk.Count; i += V.Count)
            {
                V x = V.Load(chunk.X + i) - centre, y = V.Load(chunk.Y + i) - centre, z = V.Load(chunk.Z + i) - centre;
                V.Store(factors + i, V.Sqrt(V.MulAdd(x, x, V.MulAdd(y, y, z * z))));
            }

            evolution.Evaluate<V>(factors, chunk.Count, factors);
            for (int axis = 0; axis < 3; axis++, velocities += stride)
            {
                for (int i = 0; i < chunk.Count; i += V.Count)
                    V.Store(velocities + i, V.Load(velocities + i) * V.Load(factors + i));
            }
        }
    }
}
