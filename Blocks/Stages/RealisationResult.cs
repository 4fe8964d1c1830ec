namespace CovFlow.Stages;

/// <summary>What was measured on one realisation.</summary>
/// <param name="Index">The realisation's number, from 0.</param>
/// <param name="Objects">How many objects it held; 0 for a field alone.</param>
/// <param name="Values">Each statistic's bins, by the statistic's name.</param>
public sealed record RealisationResult(long Index, long Objects, IReadOnlyDictionary<string, ReadOnlyMemory<double>> Values);
