using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace CovFlow.Inputs;

/// <summary>The JSON that nbodykit saves from FFTPower, ConvolvedFFTPower or a BinnedStatistic.</summary>
internal static partial class NbodykitJson
{
    public static bool IsJson(string path)
    {
        using TextReader reader = TextDecoder.Open(path);
        int letter;
        do
            letter = reader.Read();
        while (letter >= 0 && char.IsWhiteSpace((char)letter));
        return letter == '{';
    }

    public static MultipoleTable Read(string path)
    {
        using TextReader reader = TextDecoder.Open(path);
        try
        {
            // Python writes NaN and Infinity bare, which JSON does not allow.
            string text = StringOrNonFinite().Replace(reader.ReadToEnd(), match => match.Value[0] == '"' ? match.Value : "null");
            return ToTable(path, JsonNode.Parse(text) ?? new JsonObject());
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or FormatException or ArgumentException)
        {
            throw new InputException($"{path}: this is not JSON as nbodykit saves it. {Excerpt.Of(error.Message, 200)}", error);
        }
    }

    private static MultipoleTable ToTable(string path, JsonNode root)
    {
        JsonNode result = root["poles"] ?? root["power"] ?? root;
        JsonNode array = result["data"] ?? result;
        if (array["__dtype__"] is not JsonArray fields || array["__data__"] is not JsonArray rows)
            throw new InputException($"{path}: the JSON has no table of 'poles' or 'power', as nbodykit's save writes.");
        if (array["__shape__"] is JsonArray { Count: > 1 })
            throw new InputException($"{path}: the power is in bins of k and μ. Measure it with poles=[0, 2].");
        string[] names = [.. fields.Select(field => field?[0]?.GetValue<string>() ?? "")];
        double[][] columns = [.. names.Select((_, column) => rows.Select(row => RealPart(row?[column])).ToArray())];
        double noise = RealPart(result["attrs"]?["shotnoise"] ?? root["attrs"]?["shotnoise"]);
        return new(path, names, columns, row => $"{path}, bin {row}") { ShotNoise = double.IsFinite(noise) ? noise : null };
    }

    private static double RealPart(JsonNode? value) =>
        (value is JsonObject ? value["__complex__"]?[0] : value)?.GetValue<double>() ?? double.NaN;

    [GeneratedRegex("""
        "(?:[^"\\]|\\.)*"|NaN|-?Infinity
        """)]
    private static partial Regex StringOrNonFinite();
}
