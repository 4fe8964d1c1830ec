using System.Text.RegularExpressions;

namespace CovFlow.Inputs;

/// <summary>Columns of numbers, with the header that a reader recognises most of.</summary>
/// <param name="Headings">One a column. They are empty where no line names anything that the reader knows.</param>
internal sealed partial record NamedTable(string Path, Heading[] Headings, TableSeries[] Columns)
{
    /// <summary>The comments and titles above the rows, as <see cref="Heading.Spell"/> gives them, less the header.</summary>
    public string[] Remarks { get; init; } = [];

    public int RowCount => Columns[0].Values.Length;

    /// <summary>The columns as <see cref="ColumnChoice"/> offers them.</summary>
    private FileColumn[] Choices { get; init; } = [.. Headings.Select((heading, i) => new FileColumn(heading.Text, i + 1))];

    /// <param name="isAxis">
    /// Whether a name is that of the table's variable. A line with none is a title, unless all its names are known.
    /// </param>
    public static NamedTable Of(TextTable table, Func<Heading, bool> isKnown, Func<Heading, bool> isAxis)
    {
        string[] lines = [.. table.Layout.Titles.Reverse(), .. table.Comments.Reverse()];
        Heading[][] headers = [.. HeadersOf(table, lines).Select(names => names.Select(name => new Heading(name)).ToArray())];
        Heading[] best = headers.Where(IsHeader).MaxBy(header => header.Count(isKnown))
            ?? [.. Enumerable.Repeat(new Heading(""), table.ColumnCount)];
        if (best[0].Text.Length > 0 && UnitsOf(table, lines) is { } units)
            best = [.. best.Zip(units, (name, unit) => new Heading($"{name.Text} [{unit}]"))];

        // A column that no known header names can still be chosen by the name that the nearest line gives it.
        Heading[] offered = best[0].Text.Length > 0 || best.Any(isKnown) ? best : headers.FirstOrDefault() ?? best;
        return new(table.Path, best, [.. Enumerable.Range(0, table.ColumnCount).Select(table.Column)])
        {
            Remarks = [.. lines.Where(line => !HoldsEveryName(line)).Select(Heading.Spell)],
            Choices = [.. offered.Zip(table.Layout.ColumnNumbers, (heading, number) => new FileColumn(heading.Text, number))],
        };

        bool HoldsEveryName(string line) => best.All(heading => heading.Text.Length > 0 && line.Contains(heading.Text));

        // "Redshift: 0.5" and "kmin 1e-4" are facts, but "k 0.0 0.5 1.0" is a header.
        bool IsHeader(Heading[] names) => names.Any(name => NumberText.IsNumber(name.Text))
            ? names.Length > 2 && isAxis(names[0]) && names.Skip(1).All(name => NumberText.IsNumber(name.Text))
            : names.Any(isAxis) || names.All(name => isKnown(name) && !name.Text.Contains('='));
    }

    public int[] Where(Func<Heading, bool> test) => [.. Enumerable.Range(0, Headings.Length).Where(i => test(Headings[i]))];

    /// <summary>The first column whose key matches.</summary>
    public int? Find(Regex key) => Where(heading => key.IsMatch(heading.Key)) is [var first, ..] ? first : null;

    public int Choose(string choice) => ColumnChoice.Find(choice, Choices, Path);

    public string List() => ColumnChoice.List(Choices);

    public string Describe(int column) =>
        $"column {Choices[column].Number}" + (Headings[column].Text.Length > 0 ? $" ({Headings[column]})" : "");

    /// <summary>A column, with any logarithm that its heading names undone.</summary>
    public TableSeries Linear(int column, List<string> notes)
    {
        Heading heading = Headings[column];
        if (!heading.IsLogarithm)
            return Columns[column];
        notes.Add($"{Path}: {heading} was read as a {(heading.IsNatural ? "natural" : "base-10")} logarithm.");
        return Columns[column].Map(heading.IsNatural ? Math.Exp : double.Exp10);
    }

    public NamedTable Keep(Func<int, bool> isWanted)
    {
        int[] rows = [.. Enumerable.Range(0, RowCount).Where(isWanted)];
        return this with { Columns = [.. Columns.Select(column => column.Take(rows))] };
    }

    /// <summary>A line that has nothing but a unit for each column.</summary>
    private static string[]? UnitsOf(TextTable table, string[] lines) => lines
        .Select(line => Cells.Split(line, Cells.Blanks))
        .Concat(table.Layout.Headers)
        .FirstOrDefault(cells => cells.Length == table.ColumnCount && cells.All(cell => UnitAlone().IsMatch(Heading.Spell(cell))));

    private static IEnumerable<string[]> HeadersOf(TextTable table, string[] lines)
    {
        // A line for each column, as in "# Column 2: P(k)".
        Match[] listed = [.. lines.Select(line => ListedColumn().Match(line)).Where(match => match.Success).Reverse()];
        string[]? list = listed.Length == table.ColumnCount && listed.Length > 1
            ? [.. listed.Select(match => match.Groups["name"].Value)]
            : null;
        IEnumerable<string[]?> joined =
            lines.Select(line => ColumnNames.Split(InnerBlank().Replace(Introduction().Replace(line, ""), ""), table.ColumnCount));
        return table.Layout.Headers.Concat(joined).Prepend(list).OfType<string[]>();
    }

    [GeneratedRegex(
        @"^\s*(?:col(?:umn)?\.?\s*[0-9]+\s*[:=.)-]?|[(\[]?[0-9]+\s*[:.)\]]|[0-9]+\s)\s*(?<name>[^\s0-9].*)$", RegexOptions.IgnoreCase)]
    private static partial Regex ListedColumn();

    [GeneratedRegex(@"^\s*(columns?|cols?|format|fields)\s*(are:?|:|=)\s*", RegexOptions.IgnoreCase)]
    private static partial Regex Introduction();

    // Blanks inside a name: "P(z = 1)", "log10 k", "k^3 P(k) / 2pi^2", "1 + delta", "(2) P".
    [GeneratedRegex(
        @"\s+(?=[=*/+])|(?<=[=*/+])\s+|(?<=\b(log10|log|ln))\s+|(?<=\bk(\^[0-9.]+|³))\s+(?=P)|(?<=(^|\s)[(\[][0-9]+[)\]])\s+",
        RegexOptions.IgnoreCase)]
    private static partial Regex InnerBlank();

    [GeneratedRegex(@"^[\[(].*[\])](\^-?[0-9])?$|^[-1]$|^[^a-z]*(h[^a-z]*)?[kmg]pc[^a-z]*(h[^a-z]*)?$")]
    private static partial Regex UnitAlone();
}
