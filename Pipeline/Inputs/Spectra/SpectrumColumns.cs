using System.Text.RegularExpressions;

namespace CovFlow.Inputs;

/// <summary>Finds the columns of k and P in a table, and refuses one whose header or numbers rule that reading out.</summary>
internal static partial class SpectrumColumns
{
    private const string Remedy = "Name the columns in a header such as '# k P', or choose P with spectrum.column.";

    /// <summary>Fewer rows than this could follow a pattern by chance.</summary>
    private const int RowsThatShowAPattern = 8;

    /// <summary>The column of k, or the two of a bin's edges.</summary>
    public static int[] Wavenumbers(NamedTable table, bool startsWithRowNumbers)
    {
        if ((table.Find(SpectrumNames.Wavenumber()) ?? table.Find(SpectrumNames.BinCentre())) is { } named)
            return [named];
        if (table.Find(SpectrumNames.BinLow()) is { } low && table.Find(SpectrumNames.BinHigh()) is { } high)
            return [low, high];
        int first = table.Columns.Length > 2 && startsWithRowNumbers ? 1 : 0;
        if (SpectrumNames.IsPower(table.Headings[first]) && table.Columns.Length == 2 && table.Headings[1].Key.StartsWith('k'))
            return [1];
        return !SpectrumNames.IsSomethingElse(table.Headings[first]) || table.Headings[first].Key.StartsWith('k')
            ? [first]
            : throw new InputException($"{table.Path}: no column is k. It has {table.List()}. A spectrum needs k and P(k).");
    }

    /// <summary>The columns that hold a spectrum, the likeliest first.</summary>
    public static int[] Powers(NamedTable table, int[] k, string? choice)
    {
        int[] powers = choice is null ? [.. table.Where(SpectrumNames.IsPower).Except(k)] : [table.Choose(choice)];
        if (table.Find(SpectrumNames.Transfer()) is { } transfer && !powers.Any(column => SpectrumNames.IsPower(table.Headings[column])))
        {
            throw new InputException($"{table.Path}: {table.Describe(transfer)} is a transfer function, and no column is P(k). "
                + "Give the matter power spectrum, such as CAMB's matterpower.dat or CLASS's pk.dat.");
        }

        if (choice is not null && (k.Contains(powers[0]) || SpectrumNames.Modes().IsMatch(table.Headings[powers[0]].Key)))
            throw Refusal.Of("spectrum.column", $"{table.Path}: {table.Describe(powers[0])} is not a power. It has {table.List()}.");
        if (powers.Length > 0)
            return powers;

        RequireNoOtherTitle(table);
        if (UnnamedPower(table, k) is not { } power)
            throw new InputException($"{table.Path}: no column is P(k). It has {table.List()}. {Remedy}");
        if (table.Columns.Length > 2
            && OtherPattern(table.Columns[k[0]].Values, table.Columns[power].Values, table.Columns.Length) is { } other)
            throw new InputException($"{table.Path}: {table.Describe(power)} looks like {other}, not P(k). {Remedy}");
        return [power];
    }

    /// <summary>Whether P is flat on the largest scales and then falls, as T(k) does. A matter spectrum rises there as k.</summary>
    public static bool LooksLikeTransfer(double[] k, double[] power)
    {
        const double BelowEquality = 1e-3, Flat = 0.05, Fallen = 0.1;
        double[] largeScales = [.. power.Where((_, i) => k[i] is > 0 and < BelowEquality)];
        return largeScales.Length > 3 && largeScales.Max() < (1 + Flat) * largeScales.Min() && power.Min() < Fallen * largeScales.Min();
    }

    /// <summary>The columns that the first release took, to tell whether its reading has changed.</summary>
    public static (int K, int Power) OfFirstRelease(TextTable table)
    {
        foreach (string[] names in table.Layout.Headers)
        {
            int k = Array.FindIndex(names, name => FirstWavenumberKey().IsMatch(ColumnNames.KeyOf(name)));
            int power = Array.FindIndex(names, name => FirstPowerKey().IsMatch(ColumnNames.KeyOf(name)));
            if (k >= 0 && (power >= 0 || k + 1 < names.Length))
                return (k, power >= 0 ? power : k + 1);
        }
        return table.ColumnCount > 2 && table.Layout.StartsWithRowNumbers ? (1, 2) : (0, 1);
    }

    /// <summary>An estimator's mean; or else the column after k; or else the only one that is not known to be something else.</summary>
    private static int? UnnamedPower(NamedTable table, int[] k)
    {
        if (table.Where(heading => heading.Key == "mean") is [var mean])
            return mean;
        int[] unknown = [.. table.Where(heading => !SpectrumNames.IsSomethingElse(heading)).Except(k)];
        if (unknown.Contains(k[^1] + 1))
            return k[^1] + 1;
        return unknown is [var only] && !table.Headings.Any(heading => heading.Key == "cdm") ? only : null;
    }

    /// <summary>Where no column is called P, a title may still say what the table is.</summary>
    private static void RequireNoOtherTitle(NamedTable table)
    {
        bool speaksOfPower = table.Remarks.Any(PowerTitle().IsMatch);
        bool NamesSomethingElse(string line) => WeightedTitle().IsMatch(line) || (!speaksOfPower && TransferTitle().IsMatch(line));
        if (table.Remarks.FirstOrDefault(NamesSomethingElse) is { } title)
        {
            throw new InputException($"{table.Path}: the header has '{Excerpt.Of(title)}', so the table may not be P(k). "
                + "Name its columns, as in '# k P' or '# k Delta2'. A transfer function cannot be used.");
        }
    }

    private static string? OtherPattern(double[] k, double[] values, int columns)
    {
        const int TransferColumns = 6;
        if (k.Length < RowsThatShowAPattern)
            return null;
        if (k.Zip(values).Skip(2).All(row => row.Second / row.First is > 0.5 and < 2))
            return "another wavenumber";
        bool valuesRise = values[^1] > values[0], wavenumbersRise = k[^1] > k[0];
        if (values.All(double.IsInteger) && valuesRise == wavenumbersRise && values.Max() > 10 * values.Min())
            return "a count of modes";
        return columns >= TransferColumns && LooksLikeTransfer(k, values) ? "a transfer function" : null;
    }

    [GeneratedRegex(@"power|spectr|\bp\(k|\bp_?k\b")]
    private static partial Regex PowerTitle();

    [GeneratedRegex(@"transfer|\bt\(k\)")]
    private static partial Regex TransferTitle();

    [GeneratedRegex(@"delta\^?2|dimensionless (matter )?(power|spectrum)|\bk\s*\*\s*p\b|\bkp\(k|\bk\^3\s*\*?\s*p")]
    private static partial Regex WeightedTitle();

    [GeneratedRegex("^(log10|log|lg|ln)?(kh?|k(eff|avg|mean)|wavenumbers?)(h?mpc.*|1mpc)?$")]
    private static partial Regex FirstWavenumberKey();

    [GeneratedRegex("^(log10|log|lg|ln)?(p|pk.*|pofk|p(lin|nl|nonlin|m|0).*|power.*)$")]
    private static partial Regex FirstPowerKey();
}
