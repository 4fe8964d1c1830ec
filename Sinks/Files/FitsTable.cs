using System.Buffers.Binary;

namespace CovFlow.Sinks;

/// <summary>Writes a FITS binary table whose number of rows is known only at the end.</summary>
internal sealed class FitsTable : IDisposable
{
    private readonly PendingFile file;
    private readonly TableColumn[] columns;
    private readonly (string, object)[] cards;
    private long rows;

    public FitsTable(string path, IEnumerable<TableColumn> columns, IEnumerable<(string Key, object Value)> cards)
    {
        (this.columns, this.cards) = ([.. columns], [.. cards]);
        file = new PendingFile(path);
        file.Stream.Write(Headers());
    }

    /// <summary>Adds whole rows.</summary>
    public void Append(ReadOnlySpan<double> values)
    {
        Span<byte> bytes = stackalloc byte[4096];
        int used = 0;
        for (int i = 0, column = 0; i < values.Length; i++, column = column + 1 < columns.Length ? column + 1 : 0)
        {
            if (columns[column].Type == ColumnType.Float64)
                BinaryPrimitives.WriteDoubleBigEndian(bytes[used..], values[i]);
            else if (columns[column].Type == ColumnType.Float32)
                BinaryPrimitives.WriteSingleBigEndian(bytes[used..], (float)values[i]);
            else
                BinaryPrimitives.WriteInt32BigEndian(bytes[used..], (int)values[i]);
            used += columns[column].Bytes;
            if (used > bytes.Length - sizeof(double) || i == values.Length - 1)
            {
                file.Stream.Write(bytes[..used]);
                used = 0;
            }
        }

        rows += values.Length / columns.Length;
    }

    public void Complete()
    {
        FitsHeader.EndData(file.Stream);
        file.Stream.Position = 0;
        file.Stream.Write(Headers());
        file.Commit();
    }

    public void Dispose() => file.Dispose();

    private static (string, object)[] CardsOf(TableColumn column, int index) =>
        [($"TTYPE{index + 1}", column.Name), ($"TFORM{index + 1}", column.Form), ($"TUNIT{index + 1}", column.Unit)];

    private byte[] Headers() =>
    [
        .. FitsHeader.EmptyPrimary,
        .. FitsHeader.Encode(
        [
            ("XTENSION", "BINTABLE"), ("BITPIX", 8), ("NAXIS", 2), ("NAXIS1", columns.Sum(column => column.Bytes)), ("NAXIS2", rows),
            ("PCOUNT", 0), ("GCOUNT", 1), ("TFIELDS", columns.Length),
            .. columns.SelectMany(CardsOf),
            .. cards,
        ]),
    ];
}
