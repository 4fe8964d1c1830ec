using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace CovFlow.Campaigns;

/// <summary>What an export tells of its campaign, beyond the columns of a layout.</summary>
internal sealed partial class ExportFacts(JsonObject run, StatisticLayout layout)
{
    private readonly JsonNode? settings = run["settings"];

    /// <summary>The user's own text, on one line.</summary>
    public string Campaign => OneLine($"{settings?["name"]}");

    /// <summary>The longest side of the box in Mpc/h, if run.json gives it.</summary>
    public double? LongestSide =>
        Greatest(settings?["grid"]?["box"] ?? settings?["box"] ?? settings?["box_sides"])
        ?? (Greatest(settings?["grid"]?["shape"] ?? settings?["grid"]?["size"]) * Greatest(settings?["grid"]?["cell"]));

    private string? LoneTracer => settings?["tracers"] is JsonArray and [JsonObject only] ? only["name"]?.ToString() : null;

    public static string OneLine(string text) =>
        string.Concat(text.ReplaceLineEndings(" ").Select(letter => char.IsControl(letter) ? ' ' : letter));

    /// <summary>Only letters, digits, '_' and '-'. Several tracers are named in the layout's notes, and a lone one in run.json.</summary>
    public string TracerName(int index)
    {
        string? note = layout.Notes.FirstOrDefault(note => note.StartsWith(TracerBlocks.FirstColumn, StringComparison.Ordinal));
        string? name = note is null ? LoneTracer : NumberedName().Matches(note).ElementAtOrDefault(index)?.Groups[1].Value;
        return name is not null && PlainName().IsMatch(name) ? name : $"tracer{index}";
    }

    private static double? Greatest(JsonNode? node) => node switch
    {
        JsonArray items => items.Max(Greatest),
        JsonValue value when value.TryGetValue(out double number) => number,
        _ => null,
    };

    [GeneratedRegex(@"\d+ is ([^,.]+)")]
    private static partial Regex NumberedName();

    [GeneratedRegex(@"\A[A-Za-z0-9_-]+\z")]
    private static partial Regex PlainName();
}
