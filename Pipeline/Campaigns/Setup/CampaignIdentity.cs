using System.Runtime.InteropServices;
using System.Security.Cryptography;
using CovFlow.Campaigns.Inputs;

namespace CovFlow.Campaigns;

/// <summary>All that decides a campaign's numbers. Two runs may share a ledger only if this is the same.</summary>
/// <remarks>Defaults are left out, so that a release which adds a setting still opens older folders.</remarks>
internal sealed class CampaignIdentity
{
    public CampaignIdentity(CampaignSettings settings)
    {
        FlatSetting[] physics = [.. FlatSettings.Of(settings).Where(setting => !setting.IsBookkeeping && !setting.IsDefault)];
        InputHashes = physics.Where(setting => setting.InputPaths.Count > 0)
            .ToDictionary(setting => setting.Key, setting => string.Join(',', setting.InputPaths.Select(InputHash.Of)));
        var all = physics.ToDictionary(
            setting => setting.Key, setting => InputHashes.TryGetValue(setting.Key, out string? hash) ? $"sha256:{hash}" : setting.Literal);
        if (settings.Distribution.Custom is { } custom)
        {
            // In float32, so that a delegate's last bits may differ from machine to machine.
            float[] quantiles = [.. custom.Table.Values.Select(value => (float)value)];
            all["distribution.custom"] = $"sha256:{Convert.ToHexStringLower(SHA256.HashData(MemoryMarshal.AsBytes<float>(quantiles)))}";
        }

        if (settings.CustomStatistics.Count > 0)
            all["custom_statistics"] = TomlLiteral.Of(settings.CustomStatistics.Select(statistic => statistic.Signature).ToArray());
        Physics = all;
    }

    /// <summary>Dotted key → TOML literal, or the hash of the file that the setting names.</summary>
    public IReadOnlyDictionary<string, string> Physics { get; }

    public IReadOnlyDictionary<string, string> InputHashes { get; }

    /// <summary>How a stored campaign differs from the given one, as a clause; null if it does not.</summary>
    public static string? Difference(LedgerHeader stored, IReadOnlyDictionary<string, string> physics, int streamVersion)
    {
        if (stored.StreamVersion != streamVersion)
            return $"its random streams are version {stored.StreamVersion}, not {streamVersion}";
        string[] differences = [.. stored.Physics.Keys.Union(physics.Keys).Order(StringComparer.Ordinal)
            .Select(key => (Key: key, There: stored.Physics.GetValueOrDefault(key), Here: physics.GetValueOrDefault(key)))
            .Where(pair => pair.There != pair.Here)
            .Select(pair => IsHash(pair.There) && IsHash(pair.Here)
                ? $"{pair.Key} had other contents"
                : $"{pair.Key} was {Show(pair.There)} and is now {Show(pair.Here)}")];
        return differences.Length == 0 ? null : string.Join("; ", differences);
    }

    public static string? Difference(LedgerHeader stored, LedgerHeader other) => Difference(stored, other.Physics, other.StreamVersion);

    private static bool IsHash(string? value) => value?.StartsWith("sha256:", StringComparison.Ordinal) == true;

    private static string Show(string? value) => IsHash(value) ? "a file" : value ?? "the default";
}
