using System.Runtime.CompilerServices;

namespace CovFlow.Stages;

/// <summary>n̄(x) of a survey where its objects are seen, with the mask in it, and the FKP weight 1/(1 + n̄P) that goes with it.</summary>
internal sealed unsafe class SurveyDensity
{
    private const int Steps = 8192;

    private readonly float[] byDistance = new float[Steps + 2];
    private readonly ChebyshevSeries distanceAt;

    public SurveyDensity(Survey survey, double fkpPower)
    {
        (Survey, FkpPower, Near, Far) = (survey, fkpPower, survey.Near, survey.Far);
        distanceAt = new ChebyshevSeries(survey.Distances.At, survey.ZMin, survey.ZMax);
        RadialPoint[] sources = survey.PhotoZ > 0 ? survey.Quadrature(survey.PhotoZ * Distances.HubbleLength / 2, []) : [];
        for (int i = 0; i < byDistance.Length; i++)
        {
            double distance = double.Lerp(Near, Far, Math.Clamp(i, 1e-3, Steps - 1e-3) / Steps), z = survey.Distances.RedshiftAt(distance);
            byDistance[i] = (float)(survey.PhotoZ > 0 ? Blurred(sources, distance, z) : survey.Selection.Density(z));
        }
    }

    public Survey Survey { get; }

    public double FkpPower { get; }

    public double Near { get; }

    public double Far { get; }

    /// <summary>n̄ where the mask is 1.</summary>
    public double AtDistance(double distance) => byDistance[(int)Math.Clamp(((distance - Near) / (Far - Near) * Steps) + 0.5, 0, Steps)];

    /// <summary>n̄w for a density n̄.</summary>
    public double Weighted(double density) => density / (1 + (density * FkpPower));

    /// <summary>Moves the objects of a cone to the distances of their redshifts, and packs those in the survey at the front.</summary>
    /// <returns>The same chunk, with positions alone.</returns>
    [MethodImpl(Jit.Kernel)]
    public ObjectChunk Observe<V>(in ObjectChunk chunk, Worker worker)
        where V : unmanaged, ILanes<V, float>
    {
        using var scratch = worker.Scratch();
        float* stretch = scratch.Take<float>(chunk.Count), x = chunk.X, y = chunk.Y, z = chunk.Z;
        distanceAt.Evaluate<V>(chunk.Redshift, chunk.Count, stretch);
        for (int i = 0; i < chunk.Count; i += V.Count)
            V.Store(stretch + i, V.Load(stretch + i) / V.Max(Length<V>(chunk, i), V.Of(1e-10)));

        float low = float.BitDecrement((float)Survey.ZMin), high = float.BitIncrement((float)Survey.ZMax);
        int kept = 0;
        for (int i = 0; i < chunk.Count; i++)
        {
            (x[kept], y[kept], z[kept]) = (x[i] * stretch[i], y[i] * stretch[i], z[i] * stretch[i]);
            kept += (chunk.Redshift[i] >= low ? 1 : 0) & (chunk.Redshift[i] <= high ? 1 : 0);
        }

        return new ObjectChunk { Part = chunk.Part, Count = kept, X = x, Y = y, Z = z };
    }

    /// <summary>Writes n̄ at positions from the observer.</summary>
    /// <param name="slack">How far past the survey's ends, in Mpc/h, a position still counts as inside.</param>
    [MethodImpl(Jit.Kernel)]
    public void Find<V>(in ObjectChunk chunk, float* densities, Worker worker, double slack = 0)
        where V : unmanaged, ILanes<V, float>
    {
        using var scratch = worker.Scratch();
        int* steps = scratch.Take<int>(chunk.Count), pixels = scratch.Take<int>(chunk.Count);
        V near = V.Of(Near), scale = V.Of(Steps / (Far - Near)), least = V.Of(Near - slack), greatest = V.Of(Far + slack);
        for (int i = 0; i < chunk.Count; i += V.Count)
        {
            V distance = Length<V>(chunk, i), step = V.Min(V.Of(Steps), V.Max(default, V.MulAdd(distance - near, scale, V.Of(0.5))));
            V isInside = (distance > least) & (distance < greatest);
            V.Store((float*)steps + i, V.ToWords(step & isInside));
            V.Store(densities + i, V.Of(1) & isInside);
        }

        for (int i = 0; i < chunk.Count; i++)
            densities[i] *= byDistance[steps[i]];
        if (Survey.Mask is not { } mask)
            return;

        Pixeliser.Find<V>(mask.Grid, chunk.X, chunk.Y, chunk.Z, chunk.Count, pixels, worker);
        float[] completeness = mask.Completeness;
        for (int i = 0; i < chunk.Count; i++)
            densities[i] *= completeness[pixels[i]];
    }

    [MethodImpl(Jit.Inline)]
    private static V Length<V>(in ObjectChunk chunk, int i)
        where V : unmanaged, ILanes<V, float>
    {
        V x = V.Load(chunk.X + i), y = V.Load(chunk.Y + i), z = V.Load(chunk.Z + i);
        return V.Sqrt(V.MulAdd(x, x, V.MulAdd(y, y, z * z)));
    }

    /// <summary>The density at a photometric redshift.</summary>
    private double Blurred(RadialPoint[] sources, double distance, double redshift)
    {
        const double Half = 1e-5;
        double depth = Survey.Distances.At(redshift + Half) - Survey.Distances.At(redshift - Half);
        double objects = sources.Sum(source => source.Objects * Survey.ShareIn(redshift - Half, redshift + Half, source.Redshift));
        return objects / (depth * Math.Pow(Math.Max(distance, Far / 200), 2));
    }
}
