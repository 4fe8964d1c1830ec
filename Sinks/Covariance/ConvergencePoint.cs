namespace CovFlow.Sinks;

/// <summary>
/// How well the variances were known after some number of realisations: their jackknife errors, as fractions of themselves.
/// </summary>
/// <param name="Worst">The largest over the bins that vary.</param>
public readonly record struct ConvergencePoint(long Realisations, double Median, double Worst);
