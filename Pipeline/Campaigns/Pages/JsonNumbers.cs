using System.Text.Json.Nodes;
using static System.Globalization.CultureInfo;

namespace CovFlow.Campaigns;

/// <summary>Numbers from run.json, which may have been edited: what is missing or no number is NaN.</summary>
internal static class JsonNumbers
{
    public static double Of(JsonNode? node) =>
        node is JsonValue && double.TryParse(node.ToString(), InvariantCulture, out double number) ? number : double.NaN;

    public static double[] List(JsonNode? node) => [.. (node as JsonArray ?? []).Select(Of)];

    public static double[][] Rows(JsonNode? node) => [.. (node as JsonArray ?? []).Select(List)];
}
