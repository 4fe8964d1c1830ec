using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace CovFlow.Campaigns;

/// <summary>All that decides a campaign's numbers. Two runs may share a ledger only if this is the same.</summary>
/// <remarks>Defaults and first revisions are left out, so that a release which adds a setting or a feature opens older folders.</remarks>
internal sealed class CampaignIdentity
{
    /// <param name="features">The features that the campaign uses.</param>
    /// <param name="unusedKeys">Every dotted key or section that cannot affect this campaign, whether or not it is set.</param>
    public CampaignIdentity(CampaignSettings settings, IEnumerable<Feature>? features = null, IEnumerable<string>? unusedKeys = null)
    {
        var unused = new UnusedKeys(unusedKeys ?? []);
        Dictionary<string, string> physics = [], inputHashes = [], notes = [];
        foreach (FlatSetting setting in FlatSettings.Of(settings).Where(setting => !setting.IsBookkeeping && !setting.IsDefault))
        {
            physics[setting.Key] = setting.Literal;
            if (setting.InputPaths.Count == 0 || unused.Covers(setting.Key))
                continue;
            bool isAFit = setting.Key.EndsWith(".fit", StringComparison.Ordinal);
            inputHashes[setting.Key] =
                string.Join(',', setting.InputPaths.Select(path => InputHash.Of(isAFit ? MultipoleFile.Locate(path) : path)));
            physics[setting.Key] = $"sha256:{inputHashes[setting.Key]}";
        }

        if (settings.Distribution.Custom is { } custom)
        {
            // In float32, so that a delegate's last bits may differ from machine to machine.
            float[] quantiles = [.. custom.Table.Values.Select(value => (float)value)];
            physics["distribution.custom"] = $"sha256:{Convert.ToHexStringLower(SHA256.HashData(MemoryMarshal.AsBytes<float>(quantiles)))}";
        }

        if (settings.CustomStatistics.Count > 0)
            physics["custom_statistics"] = TomlLiteral.Of(settings.CustomStatistics.Select(statistic => statistic.Signature).ToArray());
        foreach (Feature feature in features ?? [])
            Revisions.Record(feature, physics, notes);

        InputHashes = inputHashes;
        Header = unused.ApplyTo(new LedgerHeader(RandomStream.Version, physics, Statistics: []) { Notes = notes });
    }

    /// <summary>The header of the campaign's ledger, less the statistics, which are known only after the set-up.</summary>
    public LedgerHeader Header { get; }

    /// <summary>Dotted key → TOML literal, the hash of the file that the setting names, or a feature's revision.</summary>
    public IReadOnlyDictionary<string, string> Physics => Header.Physics;

    public IReadOnlyDictionary<string, string> InputHashes { get; }

    /// <summary>How a stored campaign's settings differ from another's, as a clause; null if they do not.</summary>
    /// <remarks>Revisions have other remedies, so <see cref="Revisions"/> compares them.</remarks>
    public static string? Difference(LedgerHeader stored, LedgerHeader other, UnusedKeys unused)
    {
        if (stored.StreamVersion != other.StreamVersion)
            return $"its random streams are version {stored.StreamVersion}, not {other.StreamVersion}";
        IReadOnlyDictionary<string, string> before = unused.ApplyTo(stored).Physics, now = unused.ApplyTo(other).Physics;
        List<string> differences = [];
        foreach (string key in before.Keys.Union(now.Keys).Where(key => !Revisions.IsKey(key)).Order(StringComparer.Ordinal))
        {
            string? there = before.GetValueOrDefault(key), here = now.GetValueOrDefault(key);
            if (there == here)
                continue;
            bool bothFiles = IsHash(there) && IsHash(here);
            differences.Add(bothFiles ? $"{key} had other contents" : $"{key} was {Show(there)} and is now {Show(here)}");
        }

        return differences.Count == 0 ? null : string.Join("; ", differences);
    }

    private static bool IsHash(string? value) => value?.StartsWith("sha256:", StringComparison.Ordinal) == true;

    private static string Show(string? value) => IsHash(value) ? "a file" : value ?? "the default";
}
