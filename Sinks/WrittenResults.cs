namespace CovFlow.Sinks;

/// <summary>What <see cref="ResultWriter"/> wrote.</summary>
/// <param name="Count">The number of realisations.</param>
/// <param name="Estimates">One for each statistic, in the order of the ledger's header, and then their join.</param>
/// <param name="Messages">Sentences for the user, on files that could not be made.</param>
internal sealed record WrittenResults(
    long Count, IReadOnlyList<StatisticEstimate> Estimates, IReadOnlyList<string> Messages, AlphaModel? Alpha);
