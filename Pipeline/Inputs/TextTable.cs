namespace CovFlow.Inputs;

/// <summary>A table of numbers, whole in memory. It may hold nan and inf: what is allowed is for its user to say.</summary>
internal sealed class TextTable
{
    private const int MaxValues = 50_000_000;

    private readonly List<double> values = [];
    private readonly List<long> lines = [];

    private TextTable(TableLayout layout) => Layout = layout;

    public TableLayout Layout { get; }

    public string Path => Layout.Path;

    /// <summary>The comments above the first row, without their marks.</summary>
    public IReadOnlyList<string> Comments => Layout.Comments;

    /// <summary>One name a column, from a bare header or a comment; empty if there is none.</summary>
    public IReadOnlyList<string> Names => Layout.Headers is [var nearest, ..] ? nearest : [];

    /// <summary>What was left out, such as a title or an index, for the user to see.</summary>
    public IReadOnlyList<string> Notes => Layout.Notes;

    public int RowCount => lines.Count;

    public int ColumnCount => Layout.ColumnCount;

    public double this[int row, int column] => values[row * ColumnCount + column];

    public static TextTable Read(string path) => Read(path, rewrite: null);

    public static TextTable Read(string path, Func<string, string>? rewrite)
    {
        var table = new TextTable(new TableLayout(path, rewrite));
        using var rows = new RowReader(table.Layout);
        while (rows.Read())
        {
            table.values.AddRange(rows.Values);
            table.lines.Add(rows.Line);
            if (table.values.Count > MaxValues)
                throw new InputException($"{path}:{rows.Line}: the table is too long (up to {MaxValues} values). Thin it out.");
        }
        return table;
    }

    public long LineOf(int row) => lines[row];

    /// <summary>The place of a row for a message, such as "pk.dat:88".</summary>
    public string Where(int row) => $"{Path}:{LineOf(row)}";

    public TableSeries Column(int column) => new([.. Enumerable.Range(0, RowCount).Select(row => this[row, column])], Where);

    public TableSeries Row(int row) =>
        new([.. values.GetRange(row * ColumnCount, ColumnCount)], column => $"{Where(row)}, column {column + 1}");
}

/// <summary>A column or a row of a table.</summary>
/// <param name="Where">The place of a value for a message, from its index.</param>
internal sealed record TableSeries(double[] Values, Func<int, string> Where)
{
    public TableSeries Map(Func<double, double> map) => this with { Values = [.. Values.Select(map)] };

    public TableSeries Reversed() => Take([.. Enumerable.Range(0, Values.Length).Reverse()]);

    public TableSeries Take(int[] indices) => new([.. indices.Select(i => Values[i])], i => Where(indices[i]));
}
