namespace CovFlow.Sinks;

/// <summary>One statistic's bins in one realisation.</summary>
internal readonly record struct Sample(long Index, double[] Values);
