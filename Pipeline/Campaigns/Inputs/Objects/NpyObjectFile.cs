namespace CovFlow.Campaigns.Inputs;

/// <summary>A catalogue in a .npy array with one row an object.</summary>
internal sealed class NpyObjectFile(NpyFile file) : ObjectFile(ColumnsOf(file))
{
    private const int RowsPerBlock = 4096;

    private readonly int _width = (int)file.Shape[1];
    private readonly double[] _block = new double[RowsPerBlock * file.Shape[1]];
    private long _nextRow;
    private long _firstRowOfRead;

    public override void Rewind() => _nextRow = 0;

    public override string Where(int indexInLastRead) => $"{file.Path}, row {_firstRowOfRead + indexInLastRead}";

    public override void Dispose() => file.Dispose();

    protected override void StartRead() => _firstRowOfRead = _nextRow;

    protected override ReadOnlySpan<double> NextRow()
    {
        long element = _nextRow * _width;
        if (element == file.Length)
            return [];
        int rowInBlock = (int)(_nextRow++ % RowsPerBlock);
        if (rowInBlock == 0)
            file.Read(element, _block.AsSpan(0, (int)Math.Min(_block.Length, file.Length - element)));
        return _block.AsSpan(rowInBlock * _width, _width);
    }

    private static ObjectColumns ColumnsOf(NpyFile file)
    {
        if (file.Shape is [_, long width] && ObjectColumns.ByCount(width) is { } columns)
            return columns;
        string remedy = file.Shape is [3 or 4 or 6, _] ? " Save its transpose." : "";
        throw new InputException(
            $"{file.Path}: the shape is {file.ShapeText}. A catalogue has one row an object, and {ObjectColumns.Layouts}.{remedy}");
    }
}
