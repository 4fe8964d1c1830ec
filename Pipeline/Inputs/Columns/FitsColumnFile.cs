using System.Globalization;
using System.Text.RegularExpressions;

namespace CovFlow.Inputs;

/// <summary>The numeric columns of a FITS binary table (FITS Standard 4.0, §7.3).</summary>
internal sealed partial class FitsColumnFile : RecordFile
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

    /// <summary>Whether the first table of a FITS file is of objects, with none of the keys of a HEALPix map.</summary>
    public static bool HoldsObjects(string path) =>
        FitsUnit.UpTo(path, unit => unit.IsTable) is [var primary, .., { IsTable: true } first]
            && first.Text("ZIMAGE") is null && first.Text("TTYPE1") != "UNIQ"
            && ((first.Text("NSIDE") ?? first.Text("ORDERING") ?? first.Text("PIXTYPE") ?? primary.Text("NSIDE")) is null
                || ObjectColumns.HasPositions(ColumnsOf(first, path).Columns));

    private static T Reading<T>(string path, Func<IEnumerable<FitsUnit>, T> read)
    {
        using Stream stream = OpenUnpacked(path);
        try
        {
            return read(FitsUnit.All(stream, path));
        }
        catch (InvalidDataException error)
        {
            throw DamagedArchive(path, error);
        }
    }

    /// <summary>The table that is named, or else the first that is wanted, or else the first.</summary>
    private static (FitsUnit Table, FitsUnit Primary) Find(string path, string? table, ColumnTest isWanted) => Reading(path, units =>
    {
        List<FitsUnit> seen = [];
        foreach (FitsUnit unit in units)
        {
            seen.Add(unit);
            bool isNamed = table == $"{unit.Index}" || string.Equals(table, unit.Text("EXTNAME"), StringComparison.OrdinalIgnoreCase);
            if (unit.IsTable && (table is null ? isWanted(ColumnsOf(unit, path).Columns) : isNamed))
                return (unit, seen[0]);
        }

        FitsUnit[] tables = [.. seen.Where(unit => unit.IsTable)];
        if (tables.Length == 0)
            throw new InputException($"{path} holds no binary table, which a catalogue must be. Write it with astropy's Table.write.");
        string names = string.Join(", ", tables.Select(unit => $"{unit.Index} {Excerpt.Of(unit.Text("EXTNAME"))}".Trim()));
        return table is null ? (tables[0], seen[0]) : throw new InputException($"{path} has no table '{Excerpt.Of(table)}', but {names}.");
    });

    private static (List<FileColumn> Columns, List<RecordField> Fields) ColumnsOf(FitsUnit unit, string path)
    {
        (List<FileColumn> columns, List<RecordField> fields) = ([], []);
        long offset = 0, rowBytes = (long)unit.Number("NAXIS1", 0, LongestRecord);
        for (int number = 1; number <= unit.Number("TFIELDS", 0, 999); number++)
        {
            string? form = unit.Text($"TFORM{number}");
            if (Form().Match(form ?? "") is not { Success: true, Groups: [_, var count, { Value: [var type] }] })
                throw new InputException($"{path}: column {number} has the form '{Excerpt.Of(form)}', which FITS does not define.");
            long repeat = count.Length == 0 ? 1 : long.Parse(count.Value, CultureInfo.InvariantCulture);
            var (kind, bytes) = StorageOf(type);
            var field = new RecordField((int)offset, kind, bytes, IsBigEndian: true)
            {
                Scale = unit.Number($"TSCAL{number}", double.MinValue, double.MaxValue, 1),
                Zero = unit.Number($"TZERO{number}", double.MinValue, double.MaxValue, 0),
                Missing = kind is 'i' or 'u' ? unit.Number($"TNULL{number}", double.MinValue, double.MaxValue, double.NaN) : double.NaN,
            };
            offset += type == 'X' ? (repeat + 7) / 8 : repeat * bytes;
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
    private static (char Kind, int Bytes) StorageOf(char type) => type switch
    {
        'E' => ('f', 4),
        'D' => ('f', 8),
        'B' => ('u', 1),
        'I' => ('i', 2),
        'J' => ('i', 4),
        'K' => ('i', 8),
        'L' => ('L', 1),
        'C' or 'P' => ('V', 8),
        'M' or 'Q' => ('V', 16),
        _ => ('V', 1),
    };

    [GeneratedRegex("^([0-9]{0,9})([LXBIJKAEDCMPQ])")]
    private static partial Regex Form();
}
