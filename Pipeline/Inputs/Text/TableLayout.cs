namespace CovFlow.Inputs;

/// <summary>What a cell holds in every row. Spreadsheets leave whole columns empty.</summary>
internal enum CellRole
{
    Empty,
    Number,
    Label,
}

/// <summary>How a text table is written, as its first rows show. Every later row is held to it.</summary>
internal sealed class TableLayout
{
    // Fewer rows than this could count up by chance.
    private const int RowsThatShowCounting = 8;

    private readonly List<string> notes = [];

    public TableLayout(string path, Func<string, string>? rewrite = null)
    {
        var sample = new TableSample(path, rewrite);
        string[][] rows = [.. sample.Rows.Select(row => Cells.Split(row.Text, sample.Delimiter))];
        (Path, Rewrite) = (path, rewrite);
        Comments = sample.Comments;
        Titles = [.. sample.WordLines.Select(line => line.Text)];
        Delimiter = sample.Delimiter;
        FirstLine = sample.Rows[0].Number;
        DecimalMark = DecimalMarkOf(sample, rows);
        Roles = [.. Enumerable.Range(0, rows[0].Length).Select(cell => RoleOf(rows, cell))];

        int filled = Roles.Count(role => role == CellRole.Number);
        int firstCell = Array.IndexOf(Roles, CellRole.Number);
        long?[] leading = [.. rows.Select(row => long.TryParse(row.ElementAtOrDefault(firstCell), out long number) ? number : (long?)null)];
        bool counts = leading[0] is 0 or 1 && leading.Index().All(row => row.Item == leading[0] + row.Index);
        bool mayBeIndex = filled > 1 && leading.All(number => number is not null);
        HasIndex = mayBeIndex && sample.WordLines is [.., var header] && MarksIndex(header.Text, filled, counts);
        StartsWithRowNumbers = !HasIndex && counts && rows.Length >= RowsThatShowCounting;
        ColumnCount = HasIndex ? filled - 1 : filled;
        Headers = FindHeaders(sample);
        if (HasIndex)
            notes.Add($"{path}: the first column is an index, and was left out.");
        foreach (int label in Enumerable.Range(0, Roles.Length).Where(i => Roles[i] == CellRole.Label))
        {
            // Without names, leaving a column out could shift the others into the wrong places.
            string words = $"{path}:{FirstLine}: column {label + 1} holds words, such as '{Excerpt.Of(rows[0][label])}'";
            if (Headers.Count == 0)
                throw new InputException($"{words}. Remove it, or add a header that names every column.");
            notes.Add($"{words}, and was left out.");
        }
    }

    public string Path { get; }

    /// <summary>What is applied to each line before it is read.</summary>
    public Func<string, string>? Rewrite { get; }

    /// <summary>The comments above the first row, without their marks.</summary>
    public IReadOnlyList<string> Comments { get; }

    /// <summary>The lines above the first row that are not comments.</summary>
    public IReadOnlyList<string> Titles { get; }

    /// <summary>Each line above the rows that has one name a column: bare lines before comments, and the nearest first.</summary>
    public IReadOnlyList<string[]> Headers { get; }

    /// <summary>What was left out.</summary>
    public IReadOnlyList<string> Notes => notes;

    public char Delimiter { get; }

    public char DecimalMark { get; }

    public long FirstLine { get; }

    /// <summary>One role for each cell of a row.</summary>
    public CellRole[] Roles { get; }

    /// <summary>Whether the header marks the first value of each row as an index, which is not one of the columns.</summary>
    public bool HasIndex { get; }

    /// <summary>Whether the first column counts up from 0 or 1, with no header to say that it is an index.</summary>
    public bool StartsWithRowNumbers { get; }

    public int ColumnCount { get; }

    /// <summary>The place of each column in a row, from 1. An index, labels and empty cells take up places too.</summary>
    public int[] ColumnNumbers =>
        [.. Enumerable.Range(1, Roles.Length).Where(number => Roles[number - 1] == CellRole.Number).TakeLast(ColumnCount)];

    private static CellRole RoleOf(string[][] rows, int cell)
    {
        if (rows[0][cell].Length == 0)
            return CellRole.Empty;
        bool holdsWords = rows.Length > 1 && rows.All(row => TableSample.IsLabel(row.ElementAtOrDefault(cell)));
        return holdsWords ? CellRole.Label : CellRole.Number;
    }

    /// <summary>Whether a header names the first column as pandas names an index, or leaves out one that counts the rows.</summary>
    private bool MarksIndex(string header, int filled, bool counts)
    {
        if (NamesOf(header, filled) is { } names)
            return ColumnNames.KeyOf(names[0]) is "" or "index" or "unnamed0";
        return counts && filled > 2 && NamesOf(header, filled - 1) is not null;
    }

    /// <summary>The first number that reads one way only decides. 1,234 does not, and neither does 1.234 between semicolons.</summary>
    private char DecimalMarkOf(TableSample sample, string[][] rows)
    {
        TextLine? doubtful = null;
        foreach ((TextLine line, string[] cells) in sample.Rows.Zip(rows))
        {
            foreach (string cell in cells)
            {
                bool readsWithPoint = NumberText.TryParse(cell, '.', out double withPoint);
                if (readsWithPoint != NumberText.TryParse(cell, ',', out double withComma))
                    return readsWithPoint ? '.' : ',';
                if (readsWithPoint && !withPoint.Equals(withComma) && (cell.Contains(',') || Delimiter == ';'))
                    doubtful ??= line with { Text = cell };
            }
        }
        return doubtful is null ? '.' : throw new InputException(
            $"{Path}:{doubtful.Number}: the mark in '{doubtful.Text}' may be decimal or may part thousands. "
            + "Save the table with decimal points, no thousands separators, and commas or blanks between the columns.");
    }

    private List<string[]> FindHeaders(TableSample sample)
    {
        List<string[]> headers = [];
        foreach (TextLine line in Enumerable.Reverse(sample.WordLines))
        {
            string[]? names = HasIndex ? NamesOf(line.Text, ColumnCount + 1)?[1..] : null;
            names ??= NamesOf(line.Text, ColumnCount);
            bool isTheHeader = headers.Count == 0 && names is not null && !names.Any(NumberText.IsNumber);
            if (names is not null)
                headers.Add(names);
            if (!isTheHeader)
                notes.Insert(0, $"{Path}:{line.Number}: '{Excerpt.Of(line.Text.Trim())}' was taken as a heading, not as a row.");
        }

        // Decimal commas between commas show only in this way.
        if (headers.Count == 0 && Delimiter != Cells.Blanks && sample.WordLines is [.., var last]
            && Cells.Split(last.Text, Delimiter).Length is > 1 and int named)
        {
            throw new InputException($"{Path}:{last.Number}: the header has {named} names, but line {FirstLine} has {ColumnCount} values. "
                + "Name every column, and write numbers with a decimal point.");
        }
        headers.AddRange(Comments.Reverse().Select(comment => NamesOf(comment, ColumnCount)).OfType<string[]>());
        return headers;
    }

    /// <summary>The names that a line gives to the last <paramref name="count"/> columns of numbers, if it names no others.</summary>
    private string[]? NamesOf(string line, int count)
    {
        string[] cells = Cells.Split(line, Delimiter);
        CellRole[] named = [.. Roles.Where(role => role != CellRole.Empty)];
        int unnamed = named.Count(role => role == CellRole.Number) - count;
        if (unnamed == 0 && Delimiter != Cells.Blanks && cells.Length == Roles.Length)
            return [.. cells.Where((_, i) => Roles[i] == CellRole.Number)];
        string[]? names = ColumnNames.Split(line, named.Length - unnamed)?.Where((_, i) => named[i + unnamed] == CellRole.Number).ToArray();
        return names?.Length == count ? names : null;
    }
}
