namespace CovFlow.Campaigns;

/// <summary>
/// How far a statistic's covariance can be trusted, as run.json and the pages give it. Null where the count is too small.
/// </summary>
/// <param name="WishartError">The fractional error of a variance if the bins were Gaussian, √(2/(n − 1)).</param>
/// <param name="MedianError">The median over the bins of that error by jackknife.</param>
internal sealed record ConvergenceFigures(
    int Bins,
    long IndependentDraws,
    double? WishartError,
    double? MedianError,
    double? WorstError,
    double? Shrinkage,
    double? Hartlap,
    int Parameters,
    double? DodelsonSchneider,
    double? Percival)
{
    public static ConvergenceFigures Of(StatisticEstimate estimate, int parameters)
    {
        ConvergencePoint? now = estimate.Convergence is [.., var last] ? last : null;
        return new(
            estimate.Bins,
            estimate.IndependentDraws,
            Known(Math.Sqrt(2.0 / (estimate.IndependentDraws - 1))),
            Known(now?.Median),
            Known(now?.Worst),
            estimate.Shrinkage,
            Known(estimate.HartlapFactor),
            parameters,
            Known(estimate.DodelsonSchneiderFactor(parameters)),
            Known(estimate.PercivalFactor(parameters)));
    }

    /// <summary>JSON has no NaN.</summary>
    public static double? Known(double? value) => value is { } number && double.IsFinite(number) ? number : null;
}
