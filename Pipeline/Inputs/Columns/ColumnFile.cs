namespace CovFlow.Inputs;

/// <summary>Whether these are the columns that a reader is looking for, where a file has several tables or headers.</summary>
internal delegate bool ColumnTest(IReadOnlyList<FileColumn> columns);

/// <summary>Streams columns of text, .npy, FITS or HDF5, in memory that does not grow with the rows.</summary>
internal abstract class ColumnFile(string path) : IDisposable
{
    public string Path => path;

    public IReadOnlyList<FileColumn> Columns { get; protected init; } = [];

    /// <summary>Comments, FITS cards and HDF5 attributes, the last two as "key = value".</summary>
    public IReadOnlyList<string> Remarks { get; protected init; } = [];

    /// <summary>What was left out, such as a title or an index, for the user to see.</summary>
    public IReadOnlyList<string> Notes { get; protected init; } = [];

    /// <summary>Which of the file's tables this is, such as "extension 2"; empty for formats that hold one.</summary>
    public string Table { get; protected init; } = "";

    /// <summary>The first row of the last <see cref="Read"/>, from 0.</summary>
    protected long FirstRow { get; private set; }

    private long NextRow { get; set; }

    /// <param name="table">A FITS extension or an HDF5 path; null for the one that passes <paramref name="isWanted"/>.</param>
    public static ColumnFile Open(string path, string? table, ColumnTest isWanted)
    {
        if (HealpixFile.IsFits(path))
            return new FitsColumnFile(path, table, isWanted);
        if (Hdf5ColumnFile.IsHdf5(path))
            return Hdf5ColumnFile.Find(path, table, isWanted);
        if (table is not null)
            throw new InputException($"{path} is neither FITS nor HDF5, so it has no table '{Excerpt.Of(table)}' to choose.");
        if (NpyRecordFile.IsStructured(path))
            return new NpyRecordFile(path);
        bool isNpy = NpyFile.IsNpy(path) || System.IO.Path.GetExtension(path) is ".npy" or ".npz";
        return isNpy ? new NpyColumnFile(path) : new TextColumnFile(new TableLayout(path), isWanted);
    }

    /// <summary>Reads the next rows of each of <paramref name="columns"/> into its array. Missing values are NaN.</summary>
    /// <returns>The number of rows, which is below <paramref name="most"/> only at the end.</returns>
    public int Read(int[] columns, double[][] values, int most)
    {
        FirstRow = NextRow;
        int count = ReadRows(columns, values, most);
        NextRow += count;
        return count;
    }

    public virtual void Rewind() => NextRow = 0;

    /// <summary>The place of a row for a message: "cat.txt:88", or "cat.npy, row 87" counting from 0 as NumPy does.</summary>
    public virtual string Where(int indexInLastRead) => $"{path}, row {FirstRow + indexInLastRead}";

    public abstract void Dispose();

    /// <summary>Reads from <see cref="FirstRow"/> on.</summary>
    protected abstract int ReadRows(int[] columns, double[][] values, int most);
}
