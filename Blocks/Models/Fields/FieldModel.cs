namespace CovFlow.Models;

/// <summary>A Gaussian spectrum with a local transform, and the spectrum that the two give exactly on the grid.</summary>
internal sealed class FieldModel : IDisposable
{
    /// <param name="gaussianPower">Passes to the model. Its negative modes, and k = 0, are set to zero.</param>
    public FieldModel(Box box, Distribution distribution, Octant gaussianPower, Team team)
    {
        (Box, Distribution, GaussianPower) = (box, distribution, gaussianPower);
        ClippedShare = Clip(gaussianPower, team);
        FieldPower = gaussianPower.Clone(team);
        GaussianVariance = ToFieldPower(box, distribution, FieldPower, team);
    }

    public Box Box { get; }

    public Distribution Distribution { get; }

    public Octant GaussianPower { get; }

    /// <summary>⟨|δ_k|²⟩ V of the transformed field, with the effect of clipping in it.</summary>
    public Octant FieldPower { get; }

    public double GaussianVariance { get; }

    /// <summary>The share of the modes, other than k = 0, that would have needed negative Gaussian power.</summary>
    public double ClippedShare { get; }

    public Moments Moments => Distribution.MomentsAt(GaussianVariance);

    /// <summary>Replaces a Gaussian spectrum with that of the transformed field, and returns the Gaussian variance.</summary>
    public static double ToFieldPower(Box box, Distribution distribution, Octant power, Team team) =>
        MapCorrelations(box, power, team, distribution.ToFieldCorrelation);

    /// <summary>Replaces a field's spectrum with the Gaussian one that gives it exactly, which may have negative modes.</summary>
    public static void ToGaussianPower(Box box, Distribution distribution, Octant power, Team team) =>
        MapCorrelations(box, power, team, distribution.ToGaussianCorrelation);

    public void Dispose()
    {
        GaussianPower.Dispose();
        FieldPower.Dispose();
    }

    private static double MapCorrelations(Box box, Octant power, Team team, Action<Span<double>, double> map)
    {
        box.ToCorrelation(power, team);
        double variance = power[0, 0, 0];
        power.ForRows(team, (_, _, row) => map(row, variance));
        box.ToPower(power, team);
        return variance;
    }

    private static double Clip(Octant power, Team team)
    {
        power[0, 0, 0] = 0;

        // A mode that is zero but for rounding does not count as negative.
        double rounding = -1e-12 * Math.Abs(power.Sum(team)) / Math.Sqrt(power.Cells);
        double clipped = power.SumRows(team, (_, _, row) =>
        {
            int count = 0;
            for (int y = 0; y < row.Length; y++)
            {
                count += row[y] < rounding ? power.Copies(y) : 0;
                row[y] = row[y] < 0 ? 0 : row[y];
            }

            return count;
        });
        return clipped / (power.Cells - 1);
    }
}
