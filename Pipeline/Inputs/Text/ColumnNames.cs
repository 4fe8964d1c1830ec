using System.Text.RegularExpressions;

namespace CovFlow.Inputs;

/// <summary>Reads a header line as the names of columns.</summary>
internal static partial class ColumnNames
{
    /// <summary>The names, if the line can be cut into exactly <paramref name="count"/> of them.</summary>
    public static string[]? Split(string line, int count) => WaysToSplit(line).FirstOrDefault(names => names.Length == count);

    /// <summary>A name in lower case, without its unit or punctuation: "Pos_X [Mpc/h]" gives "posx".</summary>
    public static string KeyOf(string name) =>
        string.Concat(Unit().Replace(name, "").Where(char.IsLetterOrDigit)).ToLowerInvariant();

    private static IEnumerable<string[]> WaysToSplit(string line)
    {
        if (ClassNumbering().IsMatch(line))
            yield return [.. ClassNumbering().Split(line).Skip(1).Select(name => name.Trim())];
        foreach (char delimiter in ";|\t,".Where(line.Contains))
        {
            string[] cells = Cells.Split(line, delimiter);
            yield return cells;
            yield return [.. cells.Where(cell => cell.Length > 0)];
        }
        yield return [.. NameWithUnit().Matches(line).Select(match => match.Value.Trim('"'))];
        yield return line.Split("  ", StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
    }

    // CLASS numbers its columns: "1:k (h/Mpc)   2:P (Mpc/h)^3".
    [GeneratedRegex(@"(?:^|\s)[0-9]+:(?![0-9])")]
    private static partial Regex ClassNumbering();

    [GeneratedRegex("""
        "[^"]*"|\S+(?:\s+(?:\[[^\]]*\]|\([^)]*\))\S*)*
        """)]
    private static partial Regex NameWithUnit();

    [GeneratedRegex(@"(\s\(|\[|\([^()]*mpc|/h\b).*$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Unit();
}
