namespace CovFlow.Inputs;

/// <summary>A line of a file, with its number from 1.</summary>
internal sealed record TextLine(long Number, string Text);

/// <summary>The top of a table: what stands above the numbers, the delimiter, and the first rows.</summary>
internal sealed class TableSample
{
    private const int MaxRows = 1000;
    private const int MaxCharacters = 1 << 20;
    private const int MaxWordLines = 100;
    private const int MaxComments = 10_000;
    private const int MaxHeaderLength = 4096;

    public TableSample(string path, Func<string, string>? rewrite)
    {
        using var lines = new LineReader(path, rewrite);
        long characters = 0;
        while (Rows.Count < MaxRows && characters < MaxCharacters && lines.Read(out ReadOnlySpan<char> text))
        {
            var line = new TextLine(lines.Number, Cells.ContentOf(text).ToString());
            if (line.Text.Length == 0)
            {
                bool isWanted = Rows.Count == 0 && Comments.Count < MaxComments;
                if (isWanted && Cells.CommentOf(text) is { Length: > 0 and <= MaxHeaderLength } comment)
                    Comments.Add(comment);
            }
            else if (Rows.Count > 0 || IsRow(line.Text))
            {
                Rows.Add(line);
                characters += line.Text.Length;
            }
            else if (WordLines.Count < MaxWordLines)
            {
                WordLines.Add(line);
            }
            else
            {
                break;
            }
        }

        // Where every line has words, the last may still be a row, with a label among its numbers.
        if (Rows.Count == 0 && WordLines is [.., var bottom] && HasMeasurements(Cells.Split(bottom.Text, DelimiterOf(bottom.Text))))
            TakeLastWordLineAsRow();
        if (Rows.Count == 0)
        {
            throw new InputException(WordLines is [.., var last]
                ? $"{path}:{last.Number}: '{Excerpt.Of(last.Text.Trim())}' is not a row of numbers, nor is any line above it. "
                    + "Part the numbers with blanks, tabs, commas or semicolons."
                : $"{path}: the file has no rows of numbers. Check that it was written in full.");
        }
        Delimiter = DelimiterOf(Rows[0].Text);
        while (WordLines.Count > 0 && ResemblesFirstRow(WordLines[^1].Text))
            TakeLastWordLineAsRow();
        if (StartsWithColumnNumbers())
        {
            WordLines.Add(Rows[0]);
            Rows.RemoveAt(0);
        }
    }

    /// <summary>The comments above the first row.</summary>
    public List<string> Comments { get; } = [];

    /// <summary>The titles and headers: the lines above the first row that are not comments.</summary>
    public List<TextLine> WordLines { get; } = [];

    public List<TextLine> Rows { get; } = [];

    public char Delimiter { get; }

    /// <summary>Whether a cell is a word such as a name, and neither a number nor the mark of a missing one.</summary>
    public static bool IsLabel(string? cell) =>
        cell is [var first, ..] && char.IsLetter(first) && !NumberText.IsNumber(cell) && !IsMissing(cell);

    /// <summary>The first delimiter that leaves only numbers; failing that, the one that leaves the largest share of them.</summary>
    private static char DelimiterOf(string line) => Cells.Delimiters
        .Where(delimiter => delimiter == Cells.Blanks || line.Contains(delimiter))
        .MaxBy(delimiter => ShareOf(line[..Math.Min(line.Length, MaxHeaderLength)], delimiter, cell => IsNumberBetween(cell, delimiter)));

    // In "1,100 200" the blank parts the columns. Only between semicolons and bars can it group digits.
    private static bool IsNumberBetween(string cell, char delimiter) =>
        NumberText.IsNumber(cell) && (delimiter != ',' || !cell.Contains(' '));

    /// <summary>Whether a line is data. A damaged row counts, so that it is reported and not skipped as a title.</summary>
    private static bool IsRow(string line)
    {
        if (line.Length > MaxHeaderLength)
            return true;
        char delimiter = DelimiterOf(line);
        return ShareOf(line, delimiter, NumberText.IsNumber) > 0 && ShareOf(line, delimiter, LooksLikeValue) == 1;
    }

    private static bool LooksLikeValue(string cell) =>
        NumberText.IsNumber(cell) || IsMissing(cell) || cell.Count(char.IsDigit) > cell.Count(char.IsLetter);

    private static bool IsMissing(string cell) =>
        cell.ToUpperInvariant() is "NA" or "N/A" or "NULL" or "NONE" or "-" or "--" or "?" or ['#' or '*', ..];

    private static bool IsDecimal(string cell) => NumberText.IsNumber(cell) && !long.TryParse(cell, out _);

    private static bool HasMeasurements(string[] cells) => cells.Count(NumberText.IsNumber) > 1 && cells.Any(IsDecimal);

    private static double ShareOf(string line, char delimiter, Func<string, bool> condition) =>
        Cells.Split(line, delimiter).Where(cell => cell.Length > 0).Select(cell => condition(cell) ? 1.0 : 0.0).DefaultIfEmpty().Average();

    /// <summary>Whether a line with words has a row's width and some number, or has a whole row's numbers.</summary>
    private bool ResemblesFirstRow(string line)
    {
        (string[] cells, string[] row) = (Cells.Split(line, Delimiter), Cells.Split(Rows[0].Text, Delimiter));
        int numbers = cells.Count(NumberText.IsNumber);
        return cells.Length == row.Length
            ? cells.Any(IsDecimal) || numbers > 1 || (numbers > 0 && WordLines.Count > 1 && Delimiter != Cells.Blanks)
            : HasMeasurements(cells) && numbers >= row.Count(NumberText.IsNumber);
    }

    private void TakeLastWordLineAsRow()
    {
        Rows.Insert(0, WordLines[^1]);
        WordLines.RemoveAt(WordLines.Count - 1);
    }

    /// <summary>pandas heads unnamed columns 0, 1, 2, …, which shows where the next row is written with decimals.</summary>
    private bool StartsWithColumnNumbers()
    {
        if (Rows.Count < 2 || WordLines.Count > 0 || (Delimiter == Cells.Blanks && !Rows[0].Text.Contains('\t')))
            return false;
        string[] cells = [.. Cells.Split(Rows[0].Text, Delimiter).Where(cell => cell.Length > 0)];
        return cells.Length > 1
            && cells.Index().All(cell => cell.Item == $"{cell.Index}")
            && Cells.Split(Rows[1].Text, Delimiter).TakeLast(cells.Length).All(cell => cell.AsSpan().ContainsAny(".,eE"));
    }
}
