using System.Numerics.Tensors;

namespace CovFlow.Models;

/// <summary>A Gaussian spectrum with a local transform, and the spectrum that the two give exactly on the grid.</summary>
internal sealed class FieldModel : IDisposable
{
    /// <param name="gaussianPower">Passes to the model. No mode may be negative.</param>
    public FieldModel(Box box, Distribution distribution, Octant gaussianPower, Team team)
    {
        (Box, GaussianPower) = (box, gaussianPower);
        FieldPower = gaussianPower.Clone(team);
        Map = ToFieldPower(box, distribution, FieldPower, team);
    }

    public Box Box { get; }

    public LocalMap Map { get; }

    public Octant GaussianPower { get; }

    /// <summary>⟨|δ_k|²⟩ V of the transformed field.</summary>
    public Octant FieldPower { get; }

    /// <summary>Replaces a Gaussian spectrum with that of the transformed field, and returns the transform.</summary>
    public static LocalMap ToFieldPower(Box box, Distribution distribution, Octant power, Team team)
    {
        LocalMap map = distribution.FromGaussian(box.Variance(power, team));
        if (map is not IdentityMap)
            MapCorrelations(box, power, team, map.ToFieldCorrelation);
        return map;
    }

    /// <summary>Replaces a field's spectrum with the Gaussian one that gives it exactly, which may have negative modes.</summary>
    public static LocalMap ToGaussianPower(Box box, Distribution distribution, Octant power, Team team)
    {
        LocalMap map = distribution.WithVariance(box.Variance(power, team));
        if (map is not IdentityMap)
            MapCorrelations(box, power, team, map.ToGaussianCorrelation);
        return map;
    }

    /// <summary>Sets k = 0 and the negative modes to zero, and returns the share of the latter.</summary>
    public static double Clip(Octant power, Team team)
    {
        power[0, 0, 0] = 0;

        // A mode that is zero but for rounding does not count as negative.
        double rounding = -1e-12 * Math.Abs(power.Sum(team)) / Math.Sqrt(power.Cells);
        double clipped = power.SumRows(team, (_, _, row) =>
        {
            int count = 0;
            for (int y = 0; y < row.Length; y++)
            {
                count += row[y] < rounding ? power.Y.Copies(y) : 0;
                row[y] = row[y] < 0 ? 0 : row[y];
            }

            return count;
        });
        return clipped / (power.Cells - 1);
    }

    /// <summary>
    /// p⁽²⁾, the transform of the square of ν's correlation coefficient (Baratta et al. 2020, Eq. C.9). It passes to the caller.
    /// </summary>
    public Octant LoopPower(Team team)
    {
        Octant loop = GaussianPower.Clone(team);
        loop.Scale(1 / Map.GaussianVariance, team);
        MapCorrelations(Box, loop, team, row => TensorPrimitives.Multiply(row, row, row));
        return loop;
    }

    public void Dispose()
    {
        GaussianPower.Dispose();
        FieldPower.Dispose();
    }

    private static void MapCorrelations(Box box, Octant power, Team team, Action<Span<double>> map)
    {
        box.ToCorrelation(power, team);
        power.ForRows(team, (_, _, row) => map(row));
        box.ToPower(power, team);
    }
}
