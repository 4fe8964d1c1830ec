namespace CovFlow.Inputs;

/// <summary>The unnamed columns of a plain .npy array with one row an object.</summary>
internal sealed class NpyColumnFile : ColumnFile
{
    private const int RowsABlock = 4096;

    private readonly NpyFile file;
    private readonly long rows;
    private readonly double[] block;

    public NpyColumnFile(string path)
        : base(path)
    {
        file = NpyFile.Open(path);
        if (file.Shape is not [var length, >= 1 and <= FileColumn.WidestVector and var width])
        {
            file.Dispose();
            throw new InputException(WrongShape);
        }

        (rows, block) = (length, new double[RowsABlock * width]);
        Columns = [.. Enumerable.Range(1, (int)width).Select(number => new FileColumn("", number))];
    }

    public string WrongShape => $"{Path}: the shape is {file.ShapeText}. A catalogue has one row an object, and {ObjectColumns.Layouts}."
        + (file.Shape is [3 or 4 or 6, _] ? " Save its transpose." : "");

    public override void Dispose() => file.Dispose();

    protected override int ReadRows(int[] columns, double[][] values, int most)
    {
        int count = (int)Math.Min(most, rows - FirstRow), width = Columns.Count;
        for (int done = 0; done < count; done += RowsABlock)
        {
            int length = Math.Min(RowsABlock, count - done);
            file.Read((FirstRow + done) * width, block.AsSpan(0, length * width));
            for (int i = 0; i < columns.Length; i++)
            {
                for (int row = 0; row < length; row++)
                    values[i][done + row] = block[(row * width) + columns[i]];
            }
        }

        return count;
    }
}
