using System.Text.RegularExpressions;

namespace CovFlow.Inputs;

/// <summary>Finds k and P in a table, and undoes any logarithm.</summary>
internal static partial class SpectrumColumns
{
    // Beyond these, values are too large to be the logarithms of any k and P.
    private const double LargestLogK = 10;
    private const double LargestLogPower = 30;

    public static (TableSeries K, TableSeries Power) Find(TextTable table, WavenumberUnits units, List<string> notes)
    {
        if (table.ColumnCount < 2)
            throw new InputException($"{table.Where(0)}: there is only one column. A spectrum needs two: k and P.");
        if (table.RowCount == 2 && table.ColumnCount >= SpectrumPoints.MinCount)
        {
            notes.Add($"{table.Path}: the two rows were read as k and P.");
            return UndoUnnamedLogarithms(table.Path, table.Row(0), table.Row(1), notes);
        }

        (int k, int power, string[]? names) = Choose(table);
        if (table.ColumnCount > 2 || k != 0)
        {
            string Describe(int column) => names is null ? $"column {column + 1}" : $"column {column + 1} ('{Excerpt.Of(names[column])}')";
            notes.Add($"{table.Path}: of {table.ColumnCount} columns, {Describe(k)} was read as k and {Describe(power)} as P.");
        }
        if (names is not null)
        {
            CheckMeaning(table.Path, names[k], names[power], units);
            if (Logarithm().IsMatch(names[k]) || Logarithm().IsMatch(names[power]))
                return (UndoNamedLogarithm(table, k, names[k], notes), UndoNamedLogarithm(table, power, names[power], notes));
        }
        return UndoUnnamedLogarithms(table.Path, table.Column(k), table.Column(power), notes);
    }

    private static (int K, int Power, string[]? Names) Choose(TextTable table)
    {
        foreach (string[] names in table.Layout.Headers)
        {
            int k = Array.FindIndex(names, name => WavenumberKey().IsMatch(ColumnNames.KeyOf(name)));
            int power = Array.FindIndex(names, name => PowerKey().IsMatch(ColumnNames.KeyOf(name)));
            if (k >= 0 && (power >= 0 || k + 1 < names.Length))
                return (k, power >= 0 ? power : k + 1, names);
        }
        return table.ColumnCount > 2 && table.Layout.StartsWithRowNumbers ? (1, 2, null) : (0, 1, null);
    }

    private static void CheckMeaning(string path, string kName, string powerName, WavenumberUnits units)
    {
        if (ColumnNames.KeyOf(powerName) is var key && (key.StartsWith("delta", StringComparison.Ordinal) || key.StartsWith('δ')))
            throw new InputException(
                $"{path}: the column '{Excerpt.Of(powerName)}' is not P(k). For Δ², multiply by 2π²/k³ and name it P.");

        WavenumberUnits? stated = HubbleFactor().IsMatch(kName) ? WavenumberUnits.HPerMpc
            : kName.Contains("Mpc", StringComparison.OrdinalIgnoreCase) ? WavenumberUnits.PerMpc
            : null;
        if (stated is { } other && other != units)
        {
            throw new InputException($"{path}: the header has '{Excerpt.Of(kName)}', but spectrum.units = {Choices.Quoted(units)}. "
                + $"Set it to {Choices.Quoted(other)}, or mend the header.");
        }
    }

    private static TableSeries UndoNamedLogarithm(TextTable table, int column, string name, List<string> notes)
    {
        if (Logarithm().Match(name) is not { Success: true } match)
            return table.Column(column);
        bool isNatural = match.Value.Equals("ln", StringComparison.OrdinalIgnoreCase);
        notes.Add($"{table.Path}: '{Excerpt.Of(name)}' was read as a {(isNatural ? "natural" : "base-10")} logarithm.");
        return Map(table.Column(column), isNatural ? Math.Exp : double.Exp10);
    }

    /// <summary>MP-Gadget writes log10 k and log10 P. One negative k alone is more likely a slip, and is left to be refused.</summary>
    private static (TableSeries, TableSeries) UndoUnnamedLogarithms(string path, TableSeries k, TableSeries power, List<string> notes)
    {
        if (k.Values.Count(value => value < 0) < 2 || IsBeyond(k, LargestLogK) || IsBeyond(power, LargestLogPower))
            return (k, power);
        notes.Add($"{path}: k has negative values, so the table was read as log10 k and log10 P.");
        return (Map(k, double.Exp10), Map(power, double.Exp10));
    }

    private static bool IsBeyond(TableSeries series, double limit) =>
        series.Values.Any(value => double.IsFinite(value) && Math.Abs(value) > limit);

    private static TableSeries Map(TableSeries series, Func<double, double> map) => series with { Values = [.. series.Values.Select(map)] };

    [GeneratedRegex("^(log10|log|lg|ln)?(kh?|k(eff|avg|mean)|wavenumbers?)(h?mpc.*|1mpc)?$")]
    private static partial Regex WavenumberKey();

    [GeneratedRegex("^(log10|log|lg|ln)?(p|pk.*|pofk|p(lin|nl|nonlin|m|0).*|power.*)$")]
    private static partial Regex PowerKey();

    [GeneratedRegex("^(log|lg|ln)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Logarithm();

    [GeneratedRegex("(?<![a-z])k?h(?:mpc)?(?![a-z])", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex HubbleFactor();
}
