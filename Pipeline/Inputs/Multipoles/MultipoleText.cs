using System.Text.RegularExpressions;

namespace CovFlow.Inputs;

/// <summary>Reads a text table of multipoles, and finds the line that names its columns.</summary>
internal static partial class MultipoleText
{
    private const string Remedy = "Add a header that names every column, such as '# k P0 P2' or '# k modes P0 error_P0'.";
    private const string Number = @"(?:(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]+)?|nan|inf)";

    public static MultipoleTable Read(string path, List<CampaignMessage> messages)
    {
        double? noise = null;
        var table = TextTable.Read(path, line =>
        {
            // nbodykit puts its attributes below the rows.
            noise = ShotNoiseIn(line) ?? noise;
            return RealParts(line);
        });
        messages.AddRange(table.Notes.Select(note => CampaignMessage.Note($"{note}")));
        Match? title = table.Comments.Select(line => SummaryTitle().Match(line)).FirstOrDefault(match => match.Success);
        string? statistic = title?.Groups[1].Value;
        if (statistic is not null && !MultipoleFile.Summaries.Contains(statistic))
            throw new InputException($"{path} is a summary of {statistic}. A fit needs {string.Join(" or ", MultipoleFile.Summaries)}.");
        if (statistic == "survey_power")
            messages.Add(CampaignMessage.Note($"{path}: these multipoles have the survey's window in them."));

        double[][] columns = [.. Enumerable.Range(0, table.ColumnCount).Select(column => table.Column(column).Values)];
        return new(path, Header(table) ?? ByPosition(table, columns), columns, table.Where)
        {
            Comments = table.Comments,
            ShotNoise = noise,
            Statistic = statistic,
            Realisations = title is null ? null : long.Parse(title.Groups[2].Value, System.Globalization.CultureInfo.InvariantCulture),
        };
    }

    public static double? ShotNoiseIn(string line) =>
        ShotNoise().Match(line) is { Success: true } match ? NumberText.FiniteOrNull(match.Groups[1].Value) : null;

    public static string RealParts(string line) => line.AsSpan().ContainsAny('j', 'J') ? ComplexNumber().Replace(line, "${real}") : line;

    private static string[]? Header(TextTable table)
    {
        IEnumerable<string[]?> introduced =
            table.Comments.Reverse().Select(line => ColumnNames.Split(Introduction().Replace(line, ""), table.ColumnCount));
        string[][] headers = [.. table.Layout.Headers.Concat(introduced).OfType<string[]>()];
        string[]? best = headers.MaxBy(names => names.Count(MultipoleColumns.IsKnown));
        if (best is not null && best.Any(MultipoleColumns.IsKnown))
            return best;

        // Reading by position would go against a header that names too few or too many columns.
        if (table.Comments.LastOrDefault(LooksLikeHeader) is { } other)
            throw new InputException($"{table.Path}: '{Excerpt.Of(other)}' does not name the {table.ColumnCount} columns. {Remedy}");
        return null;
    }

    private static bool LooksLikeHeader(string line)
    {
        string[] words = line.Split(' ', '\t', ',', ';');
        return words.Count(MultipoleColumns.IsKnown) > 1 && words.Any(MultipoleColumns.IsWavenumber);
    }

    private static string[] ByPosition(TextTable table, double[][] columns)
    {
        if (columns.Length is < 2 or > 4)
            throw new InputException(
                $"{table.Where(0)}: unnamed columns must be k, P0 and perhaps P2 and P4, but there are {columns.Length}. {Remedy}");
        if (table.Layout.StartsWithRowNumbers)
            throw new InputException($"{table.Where(0)}: the first column counts the rows, so it is not k. {Remedy}");
        bool risesWithK = columns[0][^1] > columns[0][0] && columns[1].Zip(columns[1].Skip(1)).All(pair => pair.Second > pair.First);
        if (columns.Length > 2 && table.RowCount > 3 && risesWithK)
            throw new InputException($"{table.Path}: column 2 only rises with k, so it may be modes or a bin's edge, not P0. {Remedy}");
        return ((string[])["k", "P0", "P2", "P4"])[..columns.Length];
    }

    // pypower writes 1.5e+04+0.0e+00j, and numpy.savetxt (1.5e+04+0.0e+00j). Even multipoles are real.
    [GeneratedRegex(@"\(?(?<![\w.])(?<real>[-+]?" + Number + @")(?:\+-|[-+])" + Number + @"j\)?", RegexOptions.IgnoreCase)]
    private static partial Regex ComplexNumber();

    [GeneratedRegex(@"^\W*shot[ _]?noise[\s:=;,]+([-+]?[0-9]+(?:[.,][0-9]+)?(?:e[-+]?[0-9]+)?)", RegexOptions.IgnoreCase)]
    private static partial Regex ShotNoise();

    [GeneratedRegex(@"^(\w+), from ([0-9]{1,18}) realisation")]
    private static partial Regex SummaryTitle();

    [GeneratedRegex(@"^(columns?|cols?|format|fields)\s*(are|:|=)\s*", RegexOptions.IgnoreCase)]
    private static partial Regex Introduction();
}
