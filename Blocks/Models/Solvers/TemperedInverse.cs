using System.Numerics.Tensors;

namespace CovFlow.Models;

/// <summary>
/// The inverse of a correlation map, continued as a straight line below the knee where it has grown three times as steep as at 0.
/// </summary>
/// <remarks>
/// A skewed field cannot be very anticorrelated, so the true inverse turns vertical and then ends. No descent could follow it there.
/// </remarks>
internal static class TemperedInverse
{
    private const double Steepest = 3, Step = 0.01;

    /// <summary>Replaces a field's spectrum with the Gaussian one.</summary>
    /// <returns>The least slope of the forward map among the correlations met, and whether none was below the knee.</returns>
    public static (double LeastSlope, bool IsExact) Apply(Box box, Distribution distribution, Octant power, Team team)
    {
        box.ToCorrelation(power, team);
        LocalMap map = distribution.WithVariance(power[0, 0, 0]);
        double lowest = -power.MaxRows(team, (_, _, row) => -TensorPrimitives.Min<double>(row));
        double[] gaussian = [.. Enumerable.Range(0, (int)(1 / Step) + 1).Select(i => -i * Step * map.GaussianVariance)],
            field = [.. gaussian];
        map.ToFieldCorrelation(field);
        int knee = 1;
        while (knee < field.Length - 1 && field[knee] > lowest && SlopeAt(knee + 1) > map.Slope / Steepest)
            knee++;
        var (kneeField, slope) = (field[knee], Math.Min(map.Slope, SlopeAt(knee)));
        bool isExact = lowest >= kneeField;

        power.ForRows(team, (_, _, row) =>
        {
            if (isExact)
            {
                map.ToGaussianCorrelation(row);
                return;
            }

            Span<double> beyond = stackalloc double[row.Length];
            for (int y = 0; y < row.Length; y++)
                (beyond[y], row[y]) = (Math.Min(0, row[y] - kneeField) / slope, Math.Max(row[y], kneeField));
            map.ToGaussianCorrelation(row);
            TensorPrimitives.Add(row, beyond, row);
        });
        box.ToPower(power, team);
        return (slope, isExact);

        double SlopeAt(int i) => (field[i - 1] - field[i]) / (gaussian[i - 1] - gaussian[i]);
    }
}
