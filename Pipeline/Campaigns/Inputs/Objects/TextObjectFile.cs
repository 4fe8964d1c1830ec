namespace CovFlow.Campaigns.Inputs;

/// <summary>A catalogue in a text table.</summary>
internal sealed class TextObjectFile(TableLayout layout) : ObjectFile(ObjectColumns.Of(layout))
{
    private readonly List<long> _lines = [];
    private RowReader? _rows;

    public override IReadOnlyList<string> Notes => layout.Notes;

    public override void Rewind()
    {
        _rows?.Dispose();
        _rows = null;
    }

    public override string Where(int indexInLastRead) => $"{layout.Path}:{_lines[indexInLastRead]}";

    public override void Dispose() => _rows?.Dispose();

    protected override void StartRead() => _lines.Clear();

    protected override ReadOnlySpan<double> NextRow()
    {
        _rows ??= new RowReader(layout);
        if (!_rows.Read())
            return [];
        _lines.Add(_rows.Line);
        return _rows.Values;
    }
}
