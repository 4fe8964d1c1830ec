using CovFlow.Models;
using CovFlow.Numerics;
using CovFlow.Stages;

namespace CovFlow.Sinks;

/// <summary>Unclustered points that follow a survey's n̄. Each is drawn on its own, so any part of the table is a fair sample.</summary>
/// <param name="multiple">Their number over the mean number of galaxies.</param>
internal sealed class RandomsRows(Tracer tracer, SurveyDensity density, double multiple, string densityName) : ITableRows
{
    private const int RadialSteps = 8192, RowsAtOnce = 2048;

    public TableColumn[] Columns { get; } = [.. SurveyColumns.Place, .. SurveyColumns.Weights(densityName)];

    public void Send(Realisation realisation, Action<ReadOnlySpan<double>> take)
    {
        SkyMask mask = density.Survey.Mask ?? new(new Healpix(1), [.. Enumerable.Repeat(1f, 12)]);
        int[] open = [.. Enumerable.Range(0, mask.Grid.Pixels).Where(nested => CompletenessOf(nested) > 0)];
        double[] byPixel = Cumulative(open.Select(CompletenessOf));
        double[] byStep = Cumulative(
            Enumerable.Range(0, RadialSteps).Select(step => DistanceAt(step + 0.5)).Select(r => r * r * density.AtDistance(r)));
        long count = (long)Math.Ceiling(multiple * density.Survey.Objects);
        RandomStream stream = realisation.Stream(Purpose.Randoms, tracer);
        List<double> rows = [];
        for (long index = 0; index < count; index++)
        {
            uint low = (uint)index, high = (uint)(index >> 32);
            var sky = stream.At(low, 2 * high);
            var depth = stream.At(low, (2 * high) + 1);
            var (x, y, z) = mask.Grid.WithinNested(open[Pick(byPixel, sky.A)], Share(sky.B), Share(sky.C));
            double distance = DistanceAt(Pick(byStep, depth.A) + Share(depth.B));
            var (ra, dec) = SurveyColumns.AnglesOf(x, y, z);
            var (mean, weight) = SurveyColumns.WeightsAt(density, x, y, z, distance);
            rows.AddRange((ReadOnlySpan<double>)[ra, dec, density.Survey.Distances.RedshiftAt(distance), mean, weight]);
            if (rows.Count < RowsAtOnce * Columns.Length && index < count - 1)
                continue;
            take(System.Runtime.InteropServices.CollectionsMarshal.AsSpan(rows));
            rows.Clear();
        }

        double CompletenessOf(int nested) => mask.Completeness[mask.Grid.RingFromNested(nested)];
    }

    private static double Share(uint word) => (word + 0.5) / (1L << 32);

    private static double[] Cumulative(IEnumerable<double> weights)
    {
        double[] sums = [.. weights];
        for (int i = 1; i < sums.Length; i++)
            sums[i] += sums[i - 1];
        return sums;
    }

    private static int Pick(double[] cumulative, uint word)
    {
        int found = Array.BinarySearch(cumulative, Share(word) * cumulative[^1]);
        return found < 0 ? ~found : found;
    }

    private double DistanceAt(double step) => double.Lerp(density.Near, density.Far, step / RadialSteps);
}
