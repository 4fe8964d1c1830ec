namespace CovFlow.Inputs;

/// <summary>A catalogue in a text table.</summary>
internal sealed class TextObjectFile(TableLayout layout) : ObjectFile(ObjectColumns.Of(layout))
{
    private readonly List<long> lines = [];
    private RowReader? rows;

    public override IReadOnlyList<string> Notes => layout.Notes;

    public override void Rewind()
    {
        rows?.Dispose();
        rows = null;
    }

    public override string Where(int indexInLastRead) => $"{layout.Path}:{lines[indexInLastRead]}";

    public override void Dispose() => rows?.Dispose();

    protected override void StartRead() => lines.Clear();

    protected override ReadOnlySpan<double> NextRow()
    {
        rows ??= new RowReader(layout);
        if (!rows.Read())
            return [];
        lines.Add(rows.Line);
        return rows.Values;
    }
}
