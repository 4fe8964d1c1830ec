using System.Globalization;

namespace CovFlow.Campaigns;

/// <summary>Keeps samples from before and after a feature's correction out of one ledger.</summary>
/// <remarks>A revision is a key of the physics, so a release that knows nothing of revisions refuses the folder too.</remarks>
internal static class Revisions
{
    private const string KeyPrefix = "revision.", CorrectionPrefix = "correction.";
    private const int First = 1;

    public static bool IsKey(string key) => key.StartsWith(KeyPrefix, StringComparison.Ordinal);

    public static bool Agree(LedgerHeader one, LedgerHeader other) => Corrections(one, other) is null && Corrections(other, one) is null;

    /// <summary>The correction goes in the notes, so that a merge can give the reason from the ledgers alone.</summary>
    public static void Record(Feature feature, Dictionary<string, string> physics, Dictionary<string, string> notes)
    {
        if (feature.Revision == First)
            return;
        physics[KeyPrefix + feature.Name] = feature.Revision.ToString(CultureInfo.InvariantCulture);
        if (feature.Correction.Length > 0)
            notes[CorrectionPrefix + feature.Name] = feature.Correction.TrimEnd('.');
    }

    /// <exception cref="InputException">The folder was made with another revision of a feature than the campaign uses.</exception>
    public static void CheckExtends(string folder, LedgerHeader stored, LedgerHeader campaign)
    {
        if (Corrections(campaign, stored) is { } unknown)
            throw new InputException($"{folder} was made by a newer CovFlow, after a correction to {unknown}. "
                + "Upgrade CovFlow to extend it, or choose another folder.");
        if (Corrections(stored, campaign) is { } corrections)
            throw new InputException($"{folder} was made before a correction to {corrections}. New samples cannot join its own. "
                + "Run the campaign in another folder; `status` and `report` still read this one.");
    }

    /// <exception cref="InputException">The folders were made with different revisions of a feature.</exception>
    public static void CheckMerges(string folder, LedgerHeader header, string otherFolder, LedgerHeader other)
    {
        if (Corrections(header, other) is { } corrections)
            throw MergeRefusal(folder, otherFolder, corrections);
        if (Corrections(other, header) is { } reverse)
            throw MergeRefusal(otherFolder, folder, reverse);
    }

    private static InputException MergeRefusal(string older, string newer, string corrections) => new(
        $"{older} was made before, and {newer} after, a correction to {corrections}. Nothing was merged. "
        + $"Move {older} aside, and make it again with the newer CovFlow.");

    /// <summary>The corrections that <paramref name="newer"/> has and <paramref name="older"/> lacks; null if there are none.</summary>
    private static string? Corrections(LedgerHeader older, LedgerHeader newer)
    {
        List<string> corrections = [];
        foreach (string key in newer.Physics.Keys.Where(IsKey).Order(StringComparer.Ordinal))
        {
            int before = RevisionIn(older, key), after = RevisionIn(newer, key);
            if (after <= before)
                continue;
            string feature = key[KeyPrefix.Length..];
            string reason = newer.Notes.TryGetValue(CorrectionPrefix + feature, out string? correction) ? $": {correction}" : "";
            corrections.Add($"{feature} (revision {before} to {after}{reason})");
        }

        return corrections.Count == 0 ? null : string.Join(" and to ", corrections);
    }

    /// <summary>A revision that is not a number can only be a later release's.</summary>
    private static int RevisionIn(LedgerHeader header, string key)
    {
        if (!header.Physics.TryGetValue(key, out string? text))
            return First;
        return int.TryParse(text, CultureInfo.InvariantCulture, out int revision) ? revision : int.MaxValue;
    }
}
