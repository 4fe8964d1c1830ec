using System.Numerics.Tensors;

namespace CovFlow.Models;

/// <summary>Measures, on realisations of a Gaussian spectrum, the power that a transform adds to its linear part, mode by mode.</summary>
/// <remarks>It must use the same random numbers at every call, so that the iteration has a fixed point.</remarks>
internal delegate void NonlinearPowerProbe(Octant gaussianPower, LocalMap map, Octant added, Team team);

/// <summary>Spectral distortion: scale the Gaussian spectrum by (wanted/measured)^β until realisations agree (Brown 2013, §II).</summary>
/// <remarks>
/// The linear part's power is known exactly and is uncorrelated with the rest, so only the rest
/// is measured. That removes most of the noise.
/// </remarks>
internal static class DistortionSolver
{
    private const int MostIterations = 60, LongestLag = 3;
    private const double Tolerance = 1e-3;

    public static Solved Solve(Goal goal, NonlinearPowerProbe probe, Team team)
    {
        var gaussian = new Octant(goal.Box.Shape);
        gaussian.ForRows(team, goal.WriteWanted);
        gaussian[0, 0, 0] = 0;
        LocalMap map = goal.Distribution.WithVariance(goal.Box.Variance(gaussian, team));
        gaussian.Scale(map.GaussianVariance / map.Moments.Variance, team);
        using Octant added = new(goal.Box.Shape), smooth = new(goal.Box.Shape);
        double floor = goal.Floor(team);
        var bins = new RadialBins(goal.Box.Shape);
        for (int iteration = 1; iteration <= MostIterations; iteration++)
        {
            map = goal.Distribution.FromGaussian(goal.Box.Variance(gaussian, team));
            probe(gaussian, map, added, team);
            double[] inShells = Denoise(added, smooth, team);

            // Scaling the whole spectrum changes the field's variance by this power of the factor, so a longer step would overshoot.
            double gain = Math.Log(goal.Distribution.FromGaussian(1.01 * map.GaussianVariance).Moments.Variance / map.Moments.Variance)
                / Math.Log(1.01);
            double slope = map.Slope, error = gaussian.MaxRows(team, (x, z, row) =>
            {
                double largest = 0;
                for (int y = x + z == 0 ? 1 : 0, length = goal.RowLength(x, z); y < length; y++)
                {
                    double measured = (slope * row[y]) + Math.Max(0, smooth[x, y, z] + inShells[bins.IndexOf(x, y, z)]) + floor;
                    double own = slope * row[y] / measured, shortfall = Math.Log((goal.Target[x, y, z] + floor) / measured);
                    largest = Math.Max(largest, shortfall > 0 ? shortfall : Math.Min(-shortfall, own));

                    // A mode whose power comes mostly from others needs a larger change of its own to have any effect.
                    row[y] *= Math.Exp(Math.Clamp(shortfall * Math.Min(1.5, 1 / Math.Sqrt(own + 1e-9)) / gain, -1, 1));
                }

                return largest;
            });
            if (error < Tolerance)
                return new(gaussian, iteration, Converged: true);
        }

        return new(gaussian, MostIterations, Converged: false);
    }

    /// <summary>
    /// Splits a noisy spectrum into the part from the shortest lags, which holds the grid's anisotropy, and shell means of the rest.
    /// </summary>
    private static double[] Denoise(Octant measured, Octant smooth, Team team)
    {
        smooth.CopyFrom(measured, team);
        CosineTransform.Apply(smooth, 1 / smooth.Cells, team);
        smooth.MultiplyByAxes(smooth.Shape.ByAxis(ShortLags), team);
        CosineTransform.Apply(smooth, 1, team);
        measured.ForRows(team, (x, z, row) => TensorPrimitives.Subtract(row, smooth.Row(x, z), row));
        return RadialBins.Average(measured, team);

        static double[] ShortLags(GridAxis axis) => [.. Enumerable.Range(0, axis.Extent).Select(lag => lag <= LongestLag ? 1.0 : 0)];
    }
}
