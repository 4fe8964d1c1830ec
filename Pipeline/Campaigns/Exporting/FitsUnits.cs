namespace CovFlow.Campaigns;

/// <summary>Writes the units of a FITS file one after another, a row at a time.</summary>
internal sealed class FitsUnits
{
    private readonly Stream stream;

    /// <param name="cards">Those of the primary unit, which has no data.</param>
    public FitsUnits(Stream stream, IEnumerable<(string Key, object Value)> cards)
    {
        this.stream = stream;
        stream.Write(FitsHeader.Encode([("SIMPLE", true), ("BITPIX", 8), ("NAXIS", 0), ("EXTEND", true), .. cards]));
    }

    public void AddTable(int rows, IReadOnlyList<FitsColumn> columns, IEnumerable<(string Key, object Value)> cards)
    {
        stream.Write(FitsHeader.Encode(
        [
            ("XTENSION", "BINTABLE"), ("BITPIX", 8), ("NAXIS", 2), ("NAXIS1", columns.Sum(column => column.Bytes)), ("NAXIS2", rows),
            ("PCOUNT", 0), ("GCOUNT", 1), ("TFIELDS", columns.Count), .. columns.SelectMany(CardsOf), .. cards,
        ]));
        IEnumerator<byte[]>[] cells = [.. columns.Select(column => column.Cells.GetEnumerator())];
        for (int row = 0; row < rows; row++)
        {
            foreach (IEnumerator<byte[]> cell in cells)
                stream.Write(cell.MoveNext() ? cell.Current : throw new ArgumentException($"A column ends at row {row}.", nameof(columns)));
        }

        FitsHeader.EndData(stream);
    }

    /// <param name="shape">In C order: each row runs along the last axis.</param>
    public void AddImage(int[] shape, IEnumerable<double[]> rows, IEnumerable<(string Key, object Value)> cards)
    {
        stream.Write(FitsHeader.Encode(
        [
            ("XTENSION", "IMAGE"), ("BITPIX", -64), ("NAXIS", shape.Length),
            .. shape.Select((_, axis) => ($"NAXIS{axis + 1}", (object)shape[^(axis + 1)])), ("PCOUNT", 0), ("GCOUNT", 1), .. cards,
        ]));
        foreach (byte[] row in FitsColumn.Encode(rows, shape[^1]))
            stream.Write(row);
        FitsHeader.EndData(stream);
    }

    private static IEnumerable<(string Key, object Value)> CardsOf(FitsColumn column, int index)
    {
        yield return ($"TTYPE{index + 1}", column.Name);
        yield return ($"TFORM{index + 1}", column.Form);
        if (column.Length is { } length)
            yield return ($"TDIM{index + 1}", $"({length})");
    }
}
