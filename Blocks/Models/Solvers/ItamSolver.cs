namespace CovFlow.Models;

/// <summary>The iterative translation approximation: P_ν ← (wanted/achieved)^β P_ν (Tosone et al. 2020, Eqs. 10 to 12).</summary>
/// <remarks>It runs first on the isotropic spectrum, by Hankel transforms, and is then polished with the grid's own transforms.</remarks>
internal static class ItamSolver
{
    private const int RadialPoints = 2048, RadialIterations = 60, MostIterations = 600;
    private const double FirstBeta = 0.6, Momentum = 0.7, Tolerance = 2e-5;

    /// <summary>Modes beyond Nyquist that are about to be given up settle slowly, and matter less.</summary>
    private const double CornerWeight = 0.02;

    /// <summary>The radial grid's k/k_f. It reaches far past the box's own, so that FFTLog's periodic images do not matter.</summary>
    private const double LowestK = 1e-4, HighestK = 1e6;

    public static Solved Solve(Goal goal, Team team)
    {
        var gaussian = new Octant(goal.Box.Shape);
        gaussian.ForRows(team, goal.WriteWanted);
        gaussian[0, 0, 0] = 0;
        double[] factors = RadialFactors(goal, RadialBins.Average(gaussian, team), goal.Box.Variance(gaussian, team));
        var bins = new RadialBins(goal.Box.Shape);
        gaussian.ForRows(team, (x, z, row) =>
        {
            for (int y = 0; y < row.Length; y++)
                row[y] *= factors[bins.IndexOf(x, y, z)];
        });
        return Polish(goal, gaussian, team);
    }

    /// <summary>Gaussian power over wanted power in each radial bin, for a continuous field with the same variance.</summary>
    internal static double[] RadialFactors(Goal goal, double[] wantedInBins, double variance)
    {
        double step = Math.Log(HighestK / LowestK) / (RadialPoints - 1), edge = Math.Cbrt(3 / (4 * Math.PI)) * goal.Box.Shape.Longest;
        double[] k = [.. Enumerable.Range(0, RadialPoints).Select(j => LowestK * Math.Exp(j * step))];
        var fftLog = new FftLog(RadialPoints, step);

        // The cube of modes becomes a sphere of the same volume, and k³P is scaled so that its integral in ln k is the variance.
        double[] wanted = [.. k.Select(m => m < 0.5 || m > edge ? 0 : m * m * m * wantedInBins[(int)(m + 0.5)])];
        double norm = variance / (step * wanted.Sum());
        wanted = [.. wanted.Select(value => norm * value)];
        double[] factor = [.. Enumerable.Repeat(goal.Distribution.WithVariance(variance).GaussianVariance / variance, RadialPoints)];
        for (int iteration = 0; iteration < RadialIterations; iteration++)
        {
            double[] gaussian = [.. wanted.Zip(factor, (power, share) => power * share)], correlation = fftLog.Transform(gaussian);
            LocalMap map = goal.Distribution.FromGaussian(step * gaussian.Sum());
            double[] linear = [.. correlation.Select(value => Math.Clamp(value, -map.GaussianVariance, map.GaussianVariance))];
            linear.CopyTo(correlation, 0);
            map.ToFieldCorrelation(correlation);

            // Only what the transform adds goes back through FFTLog: the linear part is known, and would ring at the sharp edges.
            double slope = map.Slope;
            double[] added =
                fftLog.Transform([.. correlation.Select((value, j) => (value - (slope * linear[j])) / Math.Pow(k[^(j + 1)], 3))]);
            for (int j = 0; j < RadialPoints; j++)
            {
                double achieved = (slope * gaussian[j]) + Math.Max(0, 2 / Math.PI * Math.Pow(k[j], 3) * added[j]);
                factor[j] *= wanted[j] > 0
                    ? Math.Pow(wanted[j] / achieved, FirstBeta / Math.Max(1, map.Moments.Variance / map.GaussianVariance / 4))
                    : 1;
            }
        }

        // A factor near 0 would take the polish too long to raise again, should the grid want more.
        return
        [
            .. wantedInBins.Select((_, bin) => Math.Max(1e-3, factor[(int)(Math.Log(Math.Clamp(bin, 1, edge - 0.5) / LowestK) / step)])),
        ];
    }

    private static Solved Polish(Goal goal, Octant gaussian, Team team)
    {
        using Octant achieved = new(gaussian.Shape), logStep = new(gaussian.Shape);
        double floor = goal.Floor(team), beta = FirstBeta, least = double.PositiveInfinity;
        double nyquistSquare = Math.Pow(goal.Box.NyquistRadius, 2);
        for (int iteration = 1; iteration <= MostIterations; iteration++)
        {
            achieved.CopyFrom(gaussian, team);
            double slope = FieldModel.ToFieldPower(goal.Box, goal.Distribution, achieved, team).Slope;
            double error = gaussian.MaxRows(team, (x, z, row) =>
            {
                Span<double> wanted = goal.Target.Row(x, z), got = achieved.Row(x, z), last = logStep.Row(x, z);
                double largest = 0;
                for (int y = x + z == 0 ? 1 : 0, length = goal.RowLength(x, z); y < length; y++)
                {
                    // A mode with too much power is solved once it has none of its own left to give up.
                    double total = Math.Max(0, got[y]) + floor, shortfall = Math.Log((wanted[y] + floor) / total),
                        own = slope * row[y] / total;
                    double weight = goal.Box.Square(x, y, z) > nyquistSquare ? CornerWeight : 1;
                    largest = Math.Max(largest, weight * (shortfall > 0 ? shortfall : Math.Min(-shortfall, own)));
                    last[y] = shortfall < 0 && own < Tolerance / 10 ? 0 : Math.Clamp((Momentum * last[y]) + (beta * shortfall), -1, 1);
                    row[y] *= Math.Exp(last[y]);
                }

                return largest;
            });
            if (error < Tolerance)
                return new(gaussian, iteration, Converged: true);
            if (iteration > 5 && error > 4 * least && beta > 0.05)
                (beta, least) = (beta / 2, error);
            least = Math.Min(least, error);
        }

        return new(gaussian, MostIterations, Converged: false);
    }
}
