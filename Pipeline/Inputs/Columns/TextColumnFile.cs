using System.Text.RegularExpressions;

namespace CovFlow.Inputs;

/// <summary>The columns of a text table, named by the header that a reader recognises, or else by the nearest.</summary>
internal sealed partial class TextColumnFile : ColumnFile
{
    private readonly List<long> lines = [];
    private RowReader? rows;

    public TextColumnFile(TableLayout layout, ColumnTest isWanted)
        : base(layout.Path)
    {
        (Layout, Notes, Remarks) = (layout, layout.Notes, layout.Comments);
        int[] numbers = layout.ColumnNumbers;
        FileColumn[][] headers = [.. layout.Headers.Select(names => names.Zip(numbers, ColumnOf).ToArray())];
        Columns = headers.FirstOrDefault(header => isWanted(header))
            ?? headers.FirstOrDefault()
            ?? [.. numbers.Select(number => new FileColumn("", number))];
    }

    public TableLayout Layout { get; }

    public override void Rewind()
    {
        base.Rewind();
        rows?.Dispose();
        rows = null;
    }

    public override string Where(int indexInLastRead) => $"{Path}:{lines[indexInLastRead]}";

    public override void Dispose() => rows?.Dispose();

    protected override int ReadRows(int[] columns, double[][] values, int most)
    {
        rows ??= new RowReader(Layout);
        lines.Clear();
        while (lines.Count < most && rows.Read())
        {
            for (int i = 0; i < columns.Length; i++)
                values[i][lines.Count] = rows.Values[columns[i]];
            lines.Add(rows.Line);
        }

        return lines.Count;
    }

    private static FileColumn ColumnOf(string heading, int number)
    {
        string name = Numbering().Replace(heading.Trim().TrimStart('#'), "");
        Match unit = NameAndUnit().Match(name);
        return unit.Success ? new(unit.Groups["name"].Value, number, unit.Groups["unit"].Value) : new(name, number);
    }

    // AHF and Consistent Trees number their columns after the name, "Xc(6)", and others before it, "(6)Xc" or "6:Xc".
    [GeneratedRegex(@"(?<=.)\([0-9]+\)$|^(\([0-9]+\)|[0-9]+:)\s*(?=.)")]
    private static partial Regex Numbering();

    // "x [kpc/h]", "x(kpc/h)", "x_kpc" or "RA/deg". A bare x, y, z or number in brackets is a component, and stays in the name.
    [GeneratedRegex(
        @"^(?<name>[^\[(]+?)\s*[\[(](?![xyz0-9]+[\])])(?<unit>.+)[\])]$|^(?<name>.+?)[_/](?<unit>c?[kmg]pc.*|deg|rad|km.?s)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex NameAndUnit();
}
