namespace CovFlow.Inputs;

/// <summary>Streams the rows of a text table. Below the header, a line is a full row, blank, a comment, or an error.</summary>
internal sealed class RowReader(TableLayout layout) : IDisposable
{
    private readonly LineReader lines = new(layout.Path, layout.Rewrite);
    private readonly List<Range> cells = [];
    private readonly double[] values = new double[layout.ColumnCount + (layout.HasIndex ? 1 : 0)];

    /// <summary>The row last read. It may hold nan and inf.</summary>
    public ReadOnlySpan<double> Values => values.AsSpan(layout.HasIndex ? 1 : 0);

    public long Line => lines.Number;

    public bool Read()
    {
        while (lines.Read(out ReadOnlySpan<char> line))
        {
            if (Line >= layout.FirstLine && Cells.ContentOf(line) is { IsEmpty: false } content)
            {
                Parse(content);
                return true;
            }
        }
        return false;
    }

    public void Dispose() => lines.Dispose();

    private void Parse(ReadOnlySpan<char> content)
    {
        Cells.Split(content, layout.Delimiter, cells);
        if (cells.Count != layout.Roles.Length)
            throw Ragged(content);

        int count = 0;
        for (int i = 0; i < cells.Count; i++)
        {
            ReadOnlySpan<char> cell = content[cells[i]];
            if (layout.Roles[i] == CellRole.Label)
                continue;
            if (cell.IsEmpty != (layout.Roles[i] == CellRole.Empty))
                throw Fault($"column {i + 1} is empty on line {(cell.IsEmpty ? Line : layout.FirstLine)}. Fill it, or remove that row.");
            if (!cell.IsEmpty && !NumberText.TryParse(cell, layout.DecimalMark, out values[count++]))
                throw NotNumber(cell.ToString(), i);
        }
    }

    private InputException Ragged(ReadOnlySpan<char> content) => Fault(
        $"'{Excerpt.Of(content.Trim())}' has {cells.Count} {(cells.Count == 1 ? "column" : "columns")}, "
        + $"but line {layout.FirstLine} has {layout.Roles.Length}. Mend the line that is wrong, or start it with # if it is not data.");

    private InputException NotNumber(string cell, int index) => Fault($"'{Excerpt.Of(cell)}' in column {index + 1} "
        + (NumberText.IsNumber(cell) ? $"lacks the decimal mark '{layout.DecimalMark}' of the other numbers. Use one mark throughout."
            : cell.Contains(TextDecoder.Undecodable) ? "is in an unknown encoding. Save the file as UTF-8."
            : "is not a number. Mend it, or start the line with # if it is not data."));

    private InputException Fault(string message) => new($"{layout.Path}:{Line}: {message}");
}
