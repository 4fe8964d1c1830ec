namespace CovFlow.Inputs;

/// <summary>A table of binary records of one length, perhaps gzipped, which are decoded a block at a time.</summary>
internal abstract class RecordFile(string path) : ColumnFile(path)
{
    public const int LongestRecord = 1 << 26;

    private const int BlockBytes = 1 << 18;

    private Stream? stream;
    private byte[]? block;

    protected long Rows { get; init; }

    protected int RecordBytes { get; init; }

    /// <summary>The bytes before the first record, after any unpacking.</summary>
    protected long DataOffset { get; init; }

    /// <summary>One for each of the columns.</summary>
    protected IReadOnlyList<RecordField> Fields { get; init; } = [];

    public override void Rewind()
    {
        base.Rewind();
        Dispose();
        stream = null;
    }

    public override void Dispose() => stream?.Dispose();

    protected override int ReadRows(int[] columns, double[][] values, int most)
    {
        int count = (int)Math.Min(most, Rows - FirstRow), rowsABlock = Math.Max(1, BlockBytes / RecordBytes);
        block ??= new byte[rowsABlock * RecordBytes];
        for (int done = 0; done < count; done += rowsABlock)
        {
            int rows = Math.Min(rowsABlock, count - done);
            Fill(block.AsSpan(0, rows * RecordBytes));
            for (int i = 0; i < columns.Length; i++)
                Fields[columns[i]].Decode(block, RecordBytes, values[i].AsSpan(done, rows));
        }

        return count;
    }

    private void Fill(Span<byte> bytes)
    {
        try
        {
            if (stream is null)
            {
                stream = InputStream.OpenUnpacked(Path);
                FitsUnit.Skip(stream, DataOffset, Path);
            }

            if (stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) < bytes.Length)
                throw FitsRows.Truncated(Path);
        }
        catch (InvalidDataException error)
        {
            throw InputStream.DamagedArchive(Path, error);
        }
    }
}
