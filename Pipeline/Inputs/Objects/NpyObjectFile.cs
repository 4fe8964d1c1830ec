namespace CovFlow.Inputs;

/// <summary>A catalogue in a .npy array with one row an object.</summary>
internal sealed class NpyObjectFile(NpyFile file) : ObjectFile(ColumnsOf(file))
{
    private const int RowsPerBlock = 4096;

    private readonly int width = (int)file.Shape[1];
    private readonly double[] block = new double[RowsPerBlock * file.Shape[1]];
    private long nextRow;
    private long firstRowOfRead;

    public override void Rewind() => nextRow = 0;

    public override string Where(int indexInLastRead) => $"{file.Path}, row {firstRowOfRead + indexInLastRead}";

    public override void Dispose() => file.Dispose();

    protected override void StartRead() => firstRowOfRead = nextRow;

    protected override ReadOnlySpan<double> NextRow()
    {
        long element = nextRow * width;
        if (element == file.Length)
            return [];
        int rowInBlock = (int)(nextRow++ % RowsPerBlock);
        if (rowInBlock == 0)
            file.Read(element, block.AsSpan(0, (int)Math.Min(block.Length, file.Length - element)));
        return block.AsSpan(rowInBlock * width, width);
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
