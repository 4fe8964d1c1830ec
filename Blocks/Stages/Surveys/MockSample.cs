using System.Numerics.Tensors;

namespace CovFlow.Stages;

/// <summary>A cone's objects as a survey. Its randoms are a fine lattice, weighted by n̄, and so have next to no noise.</summary>
internal sealed unsafe class MockSample(Tracer tracer, SurveyDensity density) : ISurveySample
{
    /// <summary>The lattice has at least this many points in the survey, and two along each side of a cell.</summary>
    private const double FewestPoints = 2e6;

    public Tracer Tracer => tracer;

    public SurveyDensity Density => density;

    public SurveySums SendGalaxies(Realisation realisation, IObjectSink sink)
    {
        var weigher = new GalaxyWeigher(density, sink);
        realisation.Get(tracer.Objects).SendInOrder(weigher, realisation.Team);
        realisation.SetCount(tracer, weigher.Count);
        return new(weigher.Count, tracer.NoiseShare * weigher.Squares, Norm: 0);
    }

    public SurveySums SendRandoms(SurveyMesh mesh, IObjectSink sink, Team team)
    {
        SurveyLattice lattice = LatticeOn(mesh);
        using var sums = new PartialSums(lattice.Parts, 2);
        lattice.SendInSlabs(new LatticeWeigher(density, density, lattice.PointVolume, sums, sink), 3.0 / lattice.Parts, team);
        double[] totals = sums.Total();
        return new(totals[0], Noise: 0, totals[1]);
    }

    /// <summary>∫ n̄w n̄′w′ d³x.</summary>
    public double OverlapWith(SurveyDensity other, SurveyMesh mesh, Team team)
    {
        SurveyLattice lattice = LatticeOn(mesh);
        using var sums = new PartialSums(lattice.Parts, 2);
        lattice.SendInAnyOrder(new LatticeWeigher(density, other, lattice.PointVolume, sums, Next: null), team);
        return sums.Total()[1];
    }

    private SurveyLattice LatticeOn(SurveyMesh mesh)
    {
        double cells = density.Survey.Volume / mesh.Padded.CellVolume;
        return new SurveyLattice(mesh, density.Near, density.Far, Math.Clamp((int)Math.Ceiling(Math.Cbrt(FewestPoints / cells)), 2, 16));
    }

    private sealed class GalaxyWeigher(SurveyDensity density, IObjectSink next) : IObjectSink
    {
        public long Count { get; private set; }

        public double Squares { get; private set; }

        void IObjectSink.Take<V>(in ObjectChunk chunk, Worker worker)
        {
            using var scratch = worker.Scratch();
            ObjectChunk seen = density.Observe<V>(chunk, worker);
            seen.Weight = scratch.Take<float>(seen.Count);
            density.Find<V>(seen, seen.Weight, worker, slack: density.Far);
            V power = V.Of(density.FkpPower), one = V.Of(1);
            for (int i = 0; i < seen.Count; i += V.Count)
                V.Store(seen.Weight + i, one / V.MulAdd(V.Load(seen.Weight + i), power, one));

            Count += seen.Count;
            Squares += TensorPrimitives.SumOfSquares(new ReadOnlySpan<float>(seen.Weight, seen.Count));
            next.Take<V>(seen, worker);
        }
    }

    /// <param name="Sums">Of n̄ and of n̄w n̄′w′, times the volume, in each part.</param>
    private sealed record LatticeWeigher(SurveyDensity Own, SurveyDensity Other, double Volume, PartialSums Sums, IObjectSink? Next)
        : IObjectSink
    {
        void IObjectSink.Take<V>(in ObjectChunk chunk, Worker worker)
        {
            using var scratch = worker.Scratch();
            float* own = scratch.Take<float>(chunk.Count), other = Other == Own ? own : scratch.Take<float>(chunk.Count);
            Own.Find<V>(chunk, own, worker);
            if (other != own)
                Other.Find<V>(chunk, other, worker);

            Span<double> sums = Sums[chunk.Part];
            int kept = 0;
            for (int i = 0; i < chunk.Count; i++)
            {
                if (own[i] == 0)
                    continue;

                double weight = Volume * Own.Weighted(own[i]);
                sums[0] += Volume * own[i];
                sums[1] += weight * Other.Weighted(other[i]);
                (chunk.X[kept], chunk.Y[kept], chunk.Z[kept], own[kept]) = (chunk.X[i], chunk.Y[i], chunk.Z[i], (float)weight);
                kept++;
            }

            Next?.Take<V>(chunk with { Count = kept, Weight = own }, worker);
        }
    }
}
