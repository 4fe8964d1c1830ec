using System.Runtime.CompilerServices;

namespace CovFlow.Stages;

/// <summary>Moves the origin to the observer, gives the objects their redshifts, and marks those that the survey misses.</summary>
internal sealed unsafe class ConeObjects(Tracer tracer, Survey survey, Pending<ConeRates> rates, double margin, Point observer) : IStep
{
    private readonly ChebyshevSeries redshiftAt = new(survey.Distances.RedshiftAt, Math.Max(0, survey.Near - margin), survey.Far + margin);
    private readonly ChebyshevSeries distanceAt = new(survey.Distances.At, survey.ZMin, survey.ZMax);
    private readonly double near = survey.Near, far = survey.Far;

    public IReadOnlyList<Product> Inputs => [tracer.Objects];

    private Survey Survey => survey;

    private ConeRates Rates => rates.Value;

    private Point Origin => observer;

    public void Run(Realisation realisation) =>
        realisation.Filter(tracer, next => new Observer(this, realisation.Stream(Purpose.Selection, tracer), next));

    private sealed class Observer(ConeObjects cone, RandomStream stream, IObjectSink next) : IObjectSink
    {
        void IObjectSink.Take<V>(in ObjectChunk chunk, Worker worker)
        {
            using var scratch = worker.Scratch();
            Survey survey = cone.Survey;
            int stride = Padding.ToVectors(chunk.Count);
            float* distances = scratch.Take<float>(stride), words = scratch.Take<float>(4 * stride);
            ObjectChunk seen = chunk with { Redshift = scratch.Take<float>(stride), TrueRedshift = scratch.Take<float>(stride) };
            Centre<V>(seen, distances);
            cone.redshiftAt.Evaluate<V>(distances, chunk.Count, seen.TrueRedshift);
            if (chunk.VelocityZ == null)
                CutByDistance<V>(seen, distances);
            else
                CutInRedshiftSpace<V>(seen, distances);
            if (survey is not { Selection.IsUniform: true, Mask: null, PhotoZ: 0 })
                chunk.DrawWords<V>(stream, words, stride);
            if (!survey.Selection.IsUniform)
                Select<V>(seen, distances, words);

            if (survey.Mask is { } mask)
                Hide<V>(seen, mask, words + stride, worker);
            if (survey.PhotoZ > 0)
                Blur<V>(seen, words + (2 * stride), words + (3 * stride));
            next.Take<V>(seen, worker);
        }

        [MethodImpl(Jit.Kernel)]
        private static void Hide<V>(in ObjectChunk chunk, SkyMask mask, float* words, Worker worker)
            where V : unmanaged, ILanes<V, float>
        {
            using var scratch = worker.Scratch();
            int* pixels = scratch.Take<int>(chunk.Count);
            Pixeliser.Find<V>(mask.Grid, chunk.X, chunk.Y, chunk.Z, chunk.Count, pixels, worker);
            for (int i = 0; i < chunk.Count; i++)
                ((float*)pixels)[i] = mask.Completeness[pixels[i]];
            Thin<V>(chunk, (float*)pixels, words);
        }

        [MethodImpl(Jit.Kernel)]
        private static void Thin<V>(in ObjectChunk chunk, float* chances, float* words)
            where V : unmanaged, ILanes<V, float>
        {
            // A mask of all bits is a NaN.
            for (int i = 0; i < chunk.Count; i += V.Count)
                V.Store(chunk.Redshift + i, V.Load(chunk.Redshift + i) | (Deviates<V>.Uniform(V.Load(words + i)) > V.Load(chances + i)));
        }

        [MethodImpl(Jit.Kernel)]
        private void Centre<V>(in ObjectChunk chunk, float* distances)
            where V : unmanaged, ILanes<V, float>
        {
            V fromX = V.Of(cone.Origin.X), fromY = V.Of(cone.Origin.Y), fromZ = V.Of(cone.Origin.Z);
            for (int i = 0; i < chunk.Count; i += V.Count)
            {
                V x = V.Load(chunk.X + i) - fromX, y = V.Load(chunk.Y + i) - fromY, z = V.Load(chunk.Z + i) - fromZ;
                V.Store(chunk.X + i, x);
                V.Store(chunk.Y + i, y);
                V.Store(chunk.Z + i, z);
                V.Store(distances + i, V.Sqrt(V.MulAdd(x, x, V.MulAdd(y, y, z * z))));
            }
        }

        [MethodImpl(Jit.Kernel)]
        private void CutByDistance<V>(in ObjectChunk chunk, float* distances)
            where V : unmanaged, ILanes<V, float>
        {
            // The clamp keeps rounding from putting an object that passes the cut outside the redshifts.
            V near = V.Of(cone.near), far = V.Of(cone.far);
            V low = V.Of(float.BitIncrement((float)cone.Survey.ZMin)), high = V.Of(float.BitDecrement((float)cone.Survey.ZMax));
            for (int i = 0; i < chunk.Count; i += V.Count)
            {
                V r = V.Load(distances + i), z = V.Min(high, V.Max(low, V.Load(chunk.TrueRedshift + i)));
                V.Store(chunk.TrueRedshift + i, z);
                V.Store(chunk.Redshift + i, z | (r < near) | (r > far));
            }
        }

        /// <summary>
        /// 1 + z_seen = (1 + z)(1 + v_r/c), along the line from the same observer. Objects cross the cone's ends both ways.
        /// </summary>
        [MethodImpl(Jit.Kernel)]
        private void CutInRedshiftSpace<V>(in ObjectChunk chunk, float* distances)
            where V : unmanaged, ILanes<V, float>
        {
            V light = V.Of(100 * Distances.HubbleLength);
            V low = V.Of(cone.Survey.ZMin), high = V.Of(float.BitDecrement((float)cone.Survey.ZMax));
            V inner = V.Of(cone.near - cone.Rates.Margin), outer = V.Of(cone.far + cone.Rates.Margin);
            for (int i = 0; i < chunk.Count; i += V.Count)
            {
                V along = V.MulAdd(V.Load(chunk.X + i), V.Load(chunk.VelocityX + i),
                    V.MulAdd(V.Load(chunk.Y + i), V.Load(chunk.VelocityY + i), V.Load(chunk.Z + i) * V.Load(chunk.VelocityZ + i)));
                V r = V.Load(distances + i), z = V.Load(chunk.TrueRedshift + i), seen = V.MulAdd(z + V.Of(1), along / (r * light), z);
                V.Store(chunk.Redshift + i, seen | (seen < low) | (seen > high) | (r < inner) | (r > outer));
            }
        }

        /// <summary>
        /// Keeps each object with the chance n(r) over the rate that its node was sampled at. A lattice has one particle a node.
        /// </summary>
        [MethodImpl(Jit.Kernel)]
        private void Select<V>(in ObjectChunk chunk, float* distances, float* words)
            where V : unmanaged, ILanes<V, float>
        {
            ConeRates rates = cone.Rates;
            if (rates.IsByObservedRedshift)
                cone.distanceAt.Evaluate<V>(chunk.Redshift, chunk.Count, distances);

            float[] densities = rates.Densities;
            float scale = (float)(1 / rates.DensityStep);
            for (int i = 0; i < chunk.Count; i++)
            {
                if (rates.IsByObservedRedshift && float.IsNaN(chunk.Redshift[i]))
                    continue;

                float place = distances[i] * scale;
                int below = Math.Min(float.ConvertToIntegerNative<int>(place), densities.Length - 2);
                distances[i] = float.Lerp(densities[below], densities[below + 1], place - below);
                if (chunk.Nodes != null)
                {
                    var (y, z) = NodeObjects.Unpack(chunk.Nodes[i]);
                    distances[i] /= rates.At(chunk.Part, y, z);
                }
            }

            Thin<V>(chunk, distances, words);
        }

        [MethodImpl(Jit.Kernel)]
        private void Blur<V>(in ObjectChunk chunk, float* firstWords, float* secondWords)
            where V : unmanaged, ILanes<V, float>
        {
            V error = V.Of(cone.Survey.PhotoZ);
            for (int i = 0; i < chunk.Count; i += V.Count)
            {
                V z = V.Load(chunk.Redshift + i), normal = Deviates<V>.Normals(V.Load(firstWords + i), V.Load(secondWords + i), out _);
                V.Store(chunk.Redshift + i, V.MulAdd(V.MulAdd(error, z, error), normal, z));
            }
        }
    }
}
