namespace CovFlow.Inputs;

/// <summary>The numeric columns of a FITS binary table (FITS Standard 4.0, §7.3).</summary>
internal sealed class FitsColumnFile : RecordFile
{
    public FitsColumnFile(string path, string? table, ColumnTest isWanted)
        : base(path)
    {
        var (unit, primary) = Find(path, table, isWanted);
        (Columns, Fields) = ColumnsOf(unit, path);
        Rows = (long)unit.Number("NAXIS2", 0, 1e15);
        RecordBytes = (int)unit.Number("NAXIS1", 1, LongestRecord);
        DataOffset = unit.DataOffset;
        Table = $"extension {unit.Index}";
        Remarks = [.. unit.Cards.UnionBy(primary.Cards, card => card.Key).Select(card => $"{card.Key} = {card.Value}")];
    }

    /// <summary>Whether the first table of a FITS file is of objects, having positions or no key of a HEALPix map.</summary>
    public static bool HoldsObjects(string path)
    {
        if (FitsUnit.UpTo(path, unit => unit.IsTable) is not [var primary, .., { IsTable: true } first])
            return false;
        bool isCompressedImage = first.Text("ZIMAGE") is not null, isMultiOrderMap = first.Text("TTYPE1") == "UNIQ";
        if (isCompressedImage || isMultiOrderMap)
            return false;
        string? healpixCard = first.Text("NSIDE") ?? first.Text("ORDERING") ?? first.Text("PIXTYPE") ?? primary.Text("NSIDE");
        return healpixCard is null || ObjectColumns.HasPositions(ColumnsOf(first, path).Columns);
    }

    /// <summary>The table that is named, or else the first that is wanted, or else the first.</summary>
    private static (FitsUnit Table, FitsUnit Primary) Find(string path, string? table, ColumnTest isWanted)
    {
        bool IsChosen(FitsUnit unit) => unit.IsTable && (table is null ? isWanted(ColumnsOf(unit, path).Columns) : unit.IsCalled(table));
        List<FitsUnit> units = FitsUnit.UpTo(path, IsChosen);
        if (IsChosen(units[^1]))
            return (units[^1], units[0]);

        FitsUnit[] tables = [.. units.Where(unit => unit.IsTable)];
        if (tables.Length == 0)
            throw new InputException($"{path} holds no binary table, which a catalogue must be. Write it with astropy's Table.write.");
        if (table is null)
            return (tables[0], units[0]);
        string names = string.Join(", ", tables.Select(unit => $"{unit.Index} {Excerpt.Of(unit.Text("EXTNAME"))}".Trim()));
        throw new InputException($"{path} has no table '{Excerpt.Of(table)}', but {names}.");
    }

    private static (List<FileColumn> Columns, List<RecordField> Fields) ColumnsOf(FitsUnit unit, string path)
    {
        (List<FileColumn> columns, List<RecordField> fields) = ([], []);
        long offset = 0, rowBytes = (long)unit.Number("NAXIS1", 0, LongestRecord);
        for (int number = 1; number <= unit.Number("TFIELDS", 0, 999); number++)
        {
            var (repeat, type, bytes) = unit.FormOf(number);
            char kind = KindOf(type);
            var field = new RecordField((int)offset, kind, bytes, IsBigEndian: true)
            {
                Scale = unit.Finite($"TSCAL{number}", 1),
                Zero = unit.Finite($"TZERO{number}", 0),
                Missing = kind is 'i' or 'u' ? unit.Finite($"TNULL{number}", double.NaN) : double.NaN,
            };
            offset += type == 'X' ? (repeat + 7L) / 8 : (long)repeat * bytes;
            if (offset > rowBytes)
                throw new InputException($"{path}: the columns take more than the NAXIS1 = {rowBytes} bytes of a row.");
            if (!field.IsNumber)
                continue;
            string name = unit.Cards.GetValueOrDefault($"TTYPE{number}", ""), unitName = unit.Cards.GetValueOrDefault($"TUNIT{number}", "");
            columns.AddRange(FileColumn.Components(name, number, unitName, repeat));
            fields.AddRange(field.Components(repeat));
        }

        return (columns, fields);
    }

    /// <summary>Text, bits, complex numbers and arrays of varying length are opaque, and only take up room.</summary>
    private static char KindOf(char type) => type switch
    {
        'E' or 'D' => 'f',
        'B' => 'u',
        'I' or 'J' or 'K' => 'i',
        'L' => 'L',
        _ => 'V',
    };
}
