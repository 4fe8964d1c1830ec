using System.Globalization;

namespace CovFlow.Campaigns;

/// <summary>
/// One of several equal parts of a campaign: the realisations whose number leaves <see cref="Index"/> when divided by <see cref="Count"/>.
/// </summary>
public sealed record Shard
{
    /// <exception cref="InputException">The index is not from 0 to count − 1.</exception>
    public Shard(int index, int count)
    {
        if (index < 0 || index >= count)
            throw new InputException($"There is no shard {index}/{count}. Shards are numbered from 0/N to N−1/N.");
        (Index, Count) = (index, count);
    }

    public static Shard Whole { get; } = new(0, 1);

    public int Index { get; }

    public int Count { get; }

    /// <summary>Reads the form I/N.</summary>
    /// <exception cref="InputException">The text is not a shard.</exception>
    public static Shard Parse(string text)
    {
        if (text.Split('/') is [var first, var second]
            && int.TryParse(first, CultureInfo.InvariantCulture, out int index)
            && int.TryParse(second, CultureInfo.InvariantCulture, out int count))
        {
            return new(index, count);
        }
        throw new InputException($"'{text}' is not a shard. Give its number and how many there are, as in 0/4.");
    }

    /// <summary>How many of a campaign's realisations fall to this shard.</summary>
    public long ShareOf(long realisations) => (realisations - Index + Count - 1) / Count;

    public override string ToString() => $"{Index}/{Count}";
}
