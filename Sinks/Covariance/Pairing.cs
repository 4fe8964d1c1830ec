namespace CovFlow.Sinks;

/// <summary>With paired modes, realisations 2g and 2g + 1 are one independent draw. So is either of them without the other.</summary>
internal static class Pairing
{
    public static bool IsUsedIn(LedgerHeader header) => header.Physics.GetValueOrDefault("modes.paired") == "true";

    public static bool AreOneDraw(long index, long other) => index / 2 == other / 2;

    /// <summary>Groups samples, which come by rising index, into draws. Second is null where the partner is absent.</summary>
    public static IEnumerable<(double[] First, double[]? Second)> Draws(IEnumerable<Sample> samples)
    {
        Sample? waiting = null;
        foreach (Sample sample in samples)
        {
            if (waiting is { } first && AreOneDraw(first.Index, sample.Index))
            {
                yield return (first.Values, sample.Values);
                waiting = null;
                continue;
            }

            if (waiting is { } lone)
                yield return (lone.Values, null);
            waiting = sample;
        }

        if (waiting is { } last)
            yield return (last.Values, null);
    }
}
