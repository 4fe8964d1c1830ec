using System.Collections.ObjectModel;
using CovFlow.Stages.Statistics;

namespace CovFlow.Sinks;

/// <summary>What a ledger's records mean: enough to rebuild every other result from the ledger alone.</summary>
/// <param name="StreamVersion">The version of the random streams that made the realisations.</param>
/// <param name="Physics">All that decides the results: dotted key → TOML literal, or the hash of an input.</param>
internal sealed record LedgerHeader(
    int StreamVersion,
    IReadOnlyDictionary<string, string> Physics,
    IReadOnlyList<StatisticLayout> Statistics)
{
    public const int FormatVersion = 1;

    /// <summary>Free text, which plays no part in deciding whether two ledgers belong together.</summary>
    public IReadOnlyDictionary<string, string> Notes { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>The SHA-256 of <see cref="Physics"/> in hexadecimal, whatever the order of its keys.</summary>
    public string PhysicsHash => HeaderCodec.Hash(Physics);

    /// <summary>What a record holds, such as "field_power (16 bins)". Two ledgers can share records only if this is the same.</summary>
    public string RecordContents => string.Join(", ", Statistics.Select(layout => $"{layout.Name} ({layout.Bins} bins)"));
}
