using MathNet.Numerics;

namespace CovFlow.Stages;

/// <summary>
/// Finds a <see cref="WindowFunction"/> from rays, which leave evenly spread points of one survey and pass through another.
/// </summary>
/// <remarks>Rays at Gauss's nodes in μ make it exact at s = 0. Its error elsewhere is smooth in s, and near 0.1%.</remarks>
internal sealed unsafe class WindowRays(SurveyDensity first, SurveyDensity second)
{
    private const int Starts = 1 << 14, Batch = 256, Cosines = 32, Separations = 80, MostDirections = 1 << 25;
    private const double GoldenTurn = 0.6180339887498949, OtherTurn = 0.7548776662466927, ThirdTurn = 0.5698402909980532;

    private static readonly (double Node, double Weight)[] Rule = Legendre.Rule(Cosines);

    public WindowFunction Trace(Team team)
    {
        Start[] starts = [.. ChooseStarts()];
        double furthest = first.Survey.FindBounds().Including(second.Survey.FindBounds()).Span.Length;
        furthest = Math.Min(furthest, first.Far + second.Far);
        double[] separations = [.. Enumerable.Range(0, Separations + 1).Select(j => furthest * Math.Pow((double)j / Separations, 3))];

        int batches = (starts.Length + Batch - 1) / Batch;
        using var sums = new PartialSums(batches, WindowFunction.Poles * separations.Length);
        double[] overlaps = new double[starts.Length];
        team.For(batches, new Rays(second, starts, separations, sums, overlaps));
        double[] totals = sums.Total();
        double[][] poles = [.. totals.Chunk(separations.Length).Select(pole => pole.Select(value => value / totals[0]).ToArray())];
        return new(separations, poles, [.. starts.Zip(overlaps, (start, overlap) => (start.Place, overlap / totals[0]))]);
    }

    /// <summary>A Fibonacci lattice over the mask, with distances spread as n̄w r² is.</summary>
    private IEnumerable<Start> ChooseStarts()
    {
        double[] distances = Generate.LinearSpaced(4097, first.Near, first.Far), cumulative = new double[distances.Length - 1];
        for (int i = 0; i < cumulative.Length; i++)
        {
            double middle = (distances[i] + distances[i + 1]) / 2;
            cumulative[i] = (i > 0 ? cumulative[i - 1] : 0) + (middle * middle * first.Weighted(first.AtDistance(middle)));
        }

        SkyMask? mask = first.Survey.Mask;
        double open = mask is null ? 1 : (double)mask.Completeness.Count(share => share > 0) / mask.Completeness.Length;
        int directions = (int)Math.Min(MostDirections, Starts / open);
        for (int i = 0, accepted = 0; i < directions; i++)
        {
            double z = 1 - ((2 * (i + 0.5)) / directions), across = Math.Sqrt(1 - (z * z));
            var (sine, cosine) = double.SinCosPi(2 * (i * GoldenTurn % 1));
            double completeness = mask?.Completeness[mask.Grid.PixelOf(across * cosine, across * sine, z)] ?? 1;
            if (completeness == 0)
                continue;

            accepted++;
            int found = Array.BinarySearch(cumulative, (accepted * OtherTurn % 1) * cumulative[^1]), step = found < 0 ? ~found : found;
            double distance = (distances[step] + distances[step + 1]) / 2, density = first.AtDistance(distance);
            var place = new Point(distance * across * cosine, distance * across * sine, distance * z);
            yield return new(place, first.Weighted(completeness * density) / first.Weighted(density), accepted * ThirdTurn % 1);
        }
    }

    /// <param name="Weight">n̄w there, over that of a complete pixel.</param>
    /// <param name="Turn">The azimuth of its first ray, in turns.</param>
    private readonly record struct Start(Point Place, double Weight, double Turn)
    {
        public Point Direction(int ray)
        {
            double mu = Rule[ray].Node, across = Math.Sqrt(1 - (mu * mu)), length = Place.Length, radius = double.Hypot(Place.X, Place.Y);
            var (sine, cosine) = double.SinCosPi(2 * (Turn + (ray * GoldenTurn)));
            Point outward = new(Place.X / length, Place.Y / length, Place.Z / length), east = new(-Place.Y / radius, Place.X / radius, 0);
            Point north = new(-outward.Z * east.Y, outward.Z * east.X, radius / length);
            return Point.Of(axis => (mu * outward[axis]) + (across * ((cosine * east[axis]) + (sine * north[axis]))));
        }
    }

    /// <param name="Overlaps">Takes each start's share of the sum at s = 0.</param>
    private sealed record Rays(SurveyDensity Second, Start[] Starts, double[] Separations, PartialSums Sums, double[] Overlaps)
        : ILaneWork<float>
    {
        void ILaneWork<float>.Run<V>(int batch, Worker worker)
        {
            using var scratch = worker.Scratch();
            int count = Separations.Length;
            float* densities = scratch.Take<float>(count), steps = scratch.TakeCleared<float>(count), totals = scratch.Take<float>(count);
            var points = ObjectChunk.WithRoomFor(count, scratch) with { Count = count };
            for (int j = 0; j < count; j++)
                steps[j] = (float)Separations[j];

            V power = V.Of(Second.FkpPower);
            for (int ray = 0; ray < Cosines; ray++)
            {
                new Span<float>(totals, count + Padding.MaxLanes).Clear();
                for (int index = batch * Batch; index < Math.Min(Starts.Length, (batch + 1) * Batch); index++)
                {
                    Walk<V>(Starts[index].Place, Starts[index].Direction(ray), steps, points);
                    Second.Find<V>(points, densities, worker);
                    Overlaps[index] = Starts[index].Weight * Second.Weighted(densities[0]);
                    V weight = V.Of(Starts[index].Weight);
                    for (int j = 0; j < count; j += V.Count)
                    {
                        V density = V.Load(densities + j);
                        V.Store(totals + j, V.MulAdd(weight, density / V.MulAdd(density, power, V.Of(1)), V.Load(totals + j)));
                    }
                }

                AddRay(ray, totals, Sums[batch]);
            }
        }

        private static void Walk<V>(Point start, Point direction, float* steps, in ObjectChunk points)
            where V : unmanaged, ILanes<V, float>
        {
            for (int axis = 0; axis < 3; axis++)
            {
                for (int j = 0; j < points.Count; j += V.Count)
                    V.Store(points.Along(axis) + j, V.MulAdd(V.Load(steps + j), V.Of(direction[axis]), V.Of(start[axis])));
            }
        }

        private void AddRay(int ray, float* totals, Span<double> sums)
        {
            Span<double> legendre = stackalloc double[(2 * WindowFunction.Poles) - 1];
            Legendre.Fill(Rule[ray].Node, legendre);
            for (int pole = 0; pole < WindowFunction.Poles; pole++)
            {
                double weight = ((4 * pole) + 1) * Rule[ray].Weight / 2 * legendre[2 * pole];
                for (int j = 0; j < Separations.Length; j++)
                    sums[(pole * Separations.Length) + j] += weight * totals[j];
            }
        }
    }
}
