using System.Collections.Immutable;
using System.Text.Json.Nodes;
using static System.Globalization.CultureInfo;

namespace CovFlow.Campaigns;

/// <summary>The numbers that a set-up's searches ended with, by name, as text that gives the same doubles back.</summary>
internal sealed class CalibrationRecord(IEnumerable<KeyValuePair<string, string>> entries)
{
    private const string NotePrefix = "calibration.";

    public static CalibrationRecord Empty { get; } = new([]);

    /// <summary>Name → numbers separated by spaces.</summary>
    public ImmutableSortedDictionary<string, string> Entries { get; } = entries.ToImmutableSortedDictionary(StringComparer.Ordinal);

    public bool IsEmpty => Entries.IsEmpty;

    public static CalibrationRecord In(LedgerHeader header) => new(header.Notes
        .Where(note => note.Key.StartsWith(NotePrefix, StringComparison.Ordinal))
        .Select(note => KeyValuePair.Create(note.Key[NotePrefix.Length..], note.Value)));

    /// <summary>Null if there is no such entry, or it is not a list of numbers.</summary>
    public double[]? Find(string name)
    {
        if (Entries.GetValueOrDefault(name) is not { } text)
            return null;
        string[] words = text.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        double[] values = new double[words.Length];
        for (int i = 0; i < words.Length; i++)
        {
            if (!double.TryParse(words[i], System.Globalization.NumberStyles.Float, InvariantCulture, out values[i]))
                return null;
        }

        return values;
    }

    public CalibrationRecord With(string name, double[] values) =>
        new(Entries.SetItem(name, string.Join(' ', values.Select(value => value.ToString("R", InvariantCulture)))));

    /// <summary>For a ledger's header.</summary>
    public Dictionary<string, string> ToNotes() => Entries.ToDictionary(entry => NotePrefix + entry.Key, entry => entry.Value);

    /// <summary>Puts the values in run.json, where one that is not finite is a string.</summary>
    public void ShowIn(JsonObject run)
    {
        if (IsEmpty)
            return;
        var shown = new JsonObject();
        foreach (string name in Entries.Keys)
            shown[name] = new JsonArray([.. (Find(name) ?? []).Select(NumberOrText)]);
        run["calibrations"] = shown;
    }

    /// <summary>How the other differs, as a clause; null if it does not.</summary>
    public string? Difference(CalibrationRecord other) => Difference(other, Entries.Keys.Union(other.Entries.Keys));

    /// <summary>As <see cref="Difference(CalibrationRecord)"/>, but only for the names that both have.</summary>
    public string? Conflict(CalibrationRecord other) => Difference(other, Entries.Keys.Intersect(other.Entries.Keys));

    private static JsonNode NumberOrText(double value) =>
        double.IsFinite(value) ? JsonValue.Create(value) : JsonValue.Create(value.ToString(InvariantCulture));

    private string? Difference(CalibrationRecord other, IEnumerable<string> names)
    {
        string[] clauses =
            [.. names.Where(name => Show(name) != other.Show(name)).Select(name => $"{name} is {Show(name)} against {other.Show(name)}")];
        return clauses.Length == 0 ? null : string.Join("; ", clauses);
    }

    private string Show(string name) => Entries.TryGetValue(name, out string? text) ? $"[{text}]" : "absent";
}
