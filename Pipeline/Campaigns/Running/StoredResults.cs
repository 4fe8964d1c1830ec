namespace CovFlow.Campaigns;

/// <summary>Weaves stored results in among new ones, so that a consumer gets each once, in order of realisation.</summary>
internal sealed class StoredResults : IDisposable
{
    private readonly IEnumerator<RealisationResult> stored;
    private readonly Action<RealisationResult> take;
    private bool anyLeft;

    /// <param name="results">By rising index.</param>
    public StoredResults(IEnumerable<RealisationResult> results, Action<RealisationResult> take)
    {
        (stored, this.take) = (results.GetEnumerator(), take);
        anyLeft = stored.MoveNext();
    }

    /// <summary>Passes on a new result, unless it is stored already and was only made again for its files.</summary>
    public void Pass(RealisationResult result)
    {
        PassBefore(result.Index);
        if (!anyLeft || stored.Current.Index != result.Index)
            take(result);
    }

    public void PassBefore(long index)
    {
        for (; anyLeft && stored.Current.Index < index; anyLeft = stored.MoveNext())
            take(stored.Current);
    }

    public void Dispose() => stored.Dispose();
}
