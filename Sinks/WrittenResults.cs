namespace CovFlow.Sinks;

/// <summary>What <see cref="ResultWriter"/> wrote, or found up to date.</summary>
/// <param name="Count">The number of realisations.</param>
/// <param name="Estimates">One for each statistic, in the order of the ledger's header, and then their join.</param>
internal sealed record WrittenResults(long Count, IReadOnlyList<StatisticEstimate> Estimates, AlphaModel? Alpha, ResultsStamp Stamp)
{
    /// <summary>Sentences for the user, on files that could not be made.</summary>
    public IReadOnlyList<string> Messages => Stamp.Messages;

    /// <summary>Whether the files were there already, and were left as they were.</summary>
    public bool WereUpToDate { get; init; }
}
