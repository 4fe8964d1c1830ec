using System.CommandLine.Parsing;
using System.Globalization;

namespace CovFlow.Cli;

/// <summary>Reads <c>--box</c>: one side, or three.</summary>
internal static class BoxOption
{
    /// <summary>Makes one word of the sides in <c>--box X Y Z</c>. An option of several words would take a file's name as well.</summary>
    public static string[] JoinSides(string[] words)
    {
        int first = Array.IndexOf(words, "--box") + 1;
        return first > 0 && first + 3 <= words.Length && words[first..(first + 3)].All(word => NumberOf(word) is not null)
            ? [.. words[..first], string.Join(',', words[first..(first + 3)]), .. words[(first + 3)..]]
            : words;
    }

    public static double[] Parse(ArgumentResult result)
    {
        string text = result.Tokens[0].Value;
        double?[] sides = [.. text.Split(',', 'x', '×').Select(NumberOf)];
        if (sides is [not null] or [not null, not null, not null])
            return [.. sides.OfType<double>()];
        result.AddError($"--box takes one length, or three as in 1800,3400,1900, and not '{Excerpt.Of(text)}'.");
        return [];
    }

    private static double? NumberOf(string word) =>
        double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number : null;
}
