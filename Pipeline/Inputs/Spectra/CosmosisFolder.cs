using System.Text.RegularExpressions;
using static System.FormattableString;

namespace CovFlow.Inputs;

/// <summary>
/// A spectrum as CosmoSIS saves it: k_h.txt, p_k.txt, and z.txt unless there is one redshift. values.txt orders the axes.
/// </summary>
internal static partial class CosmosisFolder
{
    private const string Wavenumbers = "k_h.txt", Redshifts = "z.txt", Power = "p_k.txt", Values = "values.txt";

    /// <summary>The files that decide the spectrum.</summary>
    public static string[] FilesOf(string folder)
    {
        bool Has(string name) => File.Exists(Path.Combine(folder, name));
        if (((string[])[Wavenumbers, Power]).FirstOrDefault(name => !Has(name)) is { } missing)
            throw new InputException(
                $"{folder}: the folder has no {missing}. Name a file, or a CosmoSIS folder with {Wavenumbers}, {Redshifts}, {Power}.");
        string[] names = !Has(Redshifts) || SaysKIsFirst(folder) == true
            ? [Wavenumbers, Redshifts, Power, Values]
            : [Wavenumbers, Redshifts, Power];
        return [.. names.Where(Has).Select(name => Path.Combine(folder, name))];
    }

    public static SpectrumTable Read(string folder, SpectrumRequest request)
    {
        var tables =
            FilesOf(folder).Where(path => Path.GetFileName(path) != Values).ToDictionary(path => Path.GetFileName(path), TextTable.Read);
        if (request.Units != WavenumberUnits.HPerMpc)
        {
            throw Refusal.Of(
                "spectrum.units", $"spectrum.units = {Choices.Quoted(request.Units)}, but a CosmoSIS folder is in h/Mpc. Remove the key.");
        }

        if (request.Column is not null)
            throw Refusal.Of(
                "spectrum.column", $"A CosmoSIS folder has no columns. Choose with spectrum.redshift, and remove spectrum.column.");
        List<string> notes = [.. tables.Values.SelectMany(table => table.Notes)];
        (TableSeries k, TextTable power) = (ListOf(tables[Wavenumbers]), tables[Power]);
        double[]? redshifts = tables.TryGetValue(Redshifts, out TextTable? listed) ? Checked(ListOf(listed)) : null;
        bool isKFirst = IsKFirst(folder, power, redshifts?.Length ?? 1, k.Values.Length, notes);
        double[]? stated = redshifts ?? (SpectrumNames.RedshiftsIn(ValuesIn(folder)) is [var only] ? [only] : null);
        SpectrumTable spectrum = stated is null
            ? At(0) with { Redshift = request.Redshift }
            : SpectrumEpochs.Pick(folder, stated, request with { PreferredRedshift = null }, At, notes);
        return spectrum with { Notes = [.. notes.Distinct()], IsCorrected = isKFirst && power.RowCount == power.ColumnCount };

        SpectrumTable At(int epoch)
        {
            var (wavenumbers, values) = SpectrumPoints.Check(folder, k, isKFirst ? power.Column(epoch) : power.Row(epoch), notes);
            return new(wavenumbers, values, Redshift: null, Notes: []);
        }
    }

    private static string[] ValuesIn(string folder)
    {
        if (!File.Exists(Path.Combine(folder, Values)))
            return [];
        using TextReader reader = TextDecoder.Open(Path.Combine(folder, Values));
        return reader.ReadToEnd().ToLowerInvariant().Split('\n', '\r');
    }

    private static bool? SaysKIsFirst(string folder) =>
        ValuesIn(folder).Select(line => FirstAxis().Match(line)).FirstOrDefault(match => match.Success)?.Groups[1].Value.StartsWith('k');

    private static bool IsKFirst(string folder, TextTable power, int redshifts, int wavenumbers, List<string> notes)
    {
        bool fitsZFirst = (power.RowCount, power.ColumnCount) == (redshifts, wavenumbers);
        bool fitsKFirst = (power.RowCount, power.ColumnCount) == (wavenumbers, redshifts);
        if (!fitsZFirst && !fitsKFirst)
        {
            throw new InputException($"{power.Path}: the table is {power.RowCount} × {power.ColumnCount}. "
                + $"It needs a value for each redshift in {Redshifts} and each wavenumber: {redshifts} × {wavenumbers}.");
        }

        if (fitsZFirst != fitsKFirst)
            return fitsKFirst;
        if (SaysKIsFirst(folder) is { } stated)
            return stated;

        // P has a peak in k, but only falls with z.
        bool isKFirst = IsMonotonic(power.Row(0).Values) && !IsMonotonic(power.Column(0).Values);
        notes.Add(
            $"{power.Path} is square, and no {Values} orders its axes. Each {(isKFirst ? "column" : "row")} was read as one redshift.");
        return isKFirst;
    }

    private static bool IsMonotonic(double[] values) =>
        values.Zip(values.Skip(1), (before, after) => after.CompareTo(before)).Where(sign => sign != 0).Distinct().Count() < 2;

    private static TableSeries ListOf(TextTable table) =>
        table.ColumnCount == 1 ? table.Column(0)
        : table.RowCount == 1 ? table.Row(0)
        : throw new InputException($"{table.Where(0)}: there are {table.ColumnCount} columns. Write one value a line.");

    private static double[] Checked(TableSeries redshifts)
    {
        double[] values = redshifts.Values;
        if (Array.FindIndex(values, z => !double.IsFinite(z) || z < 0) is >= 0 and int bad)
            throw new InputException(
                Invariant($"{redshifts.Where(bad)}: z = {values[bad]}. A redshift must be finite, and cannot be negative."));
        SpectrumPoints.CheckOrder(redshifts, "z");
        return values;
    }

    [GeneratedRegex(@"_cosmosis_order_p_k\s*=\W*(\w+?)_cosmosis_order_")]
    private static partial Regex FirstAxis();
}
