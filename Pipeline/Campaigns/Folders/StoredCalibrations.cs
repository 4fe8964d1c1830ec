using System.Text.Json;

namespace CovFlow.Campaigns;

/// <summary>Where folders keep calibrations: in the ledger's header, and in calibrations.json until there is a ledger.</summary>
internal static class StoredCalibrations
{
    public const string FileName = "calibrations.json";

    /// <summary>Writes the record of a folder that has no ledger yet. The caller must hold the folder.</summary>
    public static void WriteEarly(string folder, LedgerHeader campaign, CalibrationRecord record)
    {
        var early = new Early(campaign.StreamVersion, campaign.PhysicsHash, record.Entries.ToDictionary());
        AtomicFile.Write(Path.Combine(folder, FileName), stream => JsonSerializer.Serialize(stream, early, RunFile.Json));
    }

    public static void RemoveEarly(string folder) => File.Delete(Path.Combine(folder, FileName));

    /// <summary>Empty if the file is missing, damaged or another campaign's.</summary>
    public static CalibrationRecord ReadEarly(string folder, LedgerHeader campaign)
    {
        string path = Path.Combine(folder, FileName);
        try
        {
            Early? early = File.Exists(path) ? JsonSerializer.Deserialize<Early>(File.ReadAllBytes(path), RunFile.Json) : null;
            bool ours = early?.StreamVersion == campaign.StreamVersion && early.PhysicsHash == campaign.PhysicsHash;
            return ours && early?.Values is { } values ? new(values) : CalibrationRecord.Empty;
        }
        catch (Exception error) when (error is JsonException or IOException or UnauthorizedAccessException)
        {
            return CalibrationRecord.Empty;
        }
    }

    /// <summary>This campaign's records in a folder and in those just inside it. Ledgers come first: samples rest on them.</summary>
    public static IEnumerable<CalibrationRecord> OfFamily(string parent, LedgerHeader campaign)
    {
        string[] folders = [parent, .. FoldersIn(parent)];
        return folders.Select(folder => ReadLedger(folder, campaign)).Concat(folders.Select(folder => ReadEarly(folder, campaign)));
    }

    private static string[] FoldersIn(string parent)
    {
        try
        {
            return [.. Directory.GetDirectories(parent).Order(StringComparer.Ordinal)];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }

    private static CalibrationRecord ReadLedger(string folder, LedgerHeader campaign)
    {
        try
        {
            if (Ledger.ReadHeader(folder) is not { } stored)
                return CalibrationRecord.Empty;
            bool ours = CampaignIdentity.Difference(stored, campaign, UnusedKeys.Of([campaign, stored])) is null;
            return ours && Revisions.Agree(stored, campaign) ? CalibrationRecord.In(stored) : CalibrationRecord.Empty;
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            // A neighbour's damage is for its own run, or the merge, to report.
            return CalibrationRecord.Empty;
        }
    }

    private sealed record Early(int StreamVersion, string? PhysicsHash, Dictionary<string, string>? Values);
}
