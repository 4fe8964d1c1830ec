using static System.FormattableString;

namespace CovFlow.Inputs;

/// <summary>A spectrum as CosmoSIS saves it: k_h.txt, z.txt, and p_k.txt with one row for each redshift.</summary>
internal static class CosmosisFolder
{
    // A redshift from linspace, such as 0.30000000000000004, is the 0.3 that the user asks for.
    private const double RedshiftTolerance = 1e-9;

    private static readonly string[] FileNames = ["k_h.txt", "z.txt", "p_k.txt"];

    /// <summary>The paths of the wavenumbers, the redshifts and the power.</summary>
    public static string[] FilesOf(string folder)
    {
        if (FileNames.FirstOrDefault(name => !File.Exists(Path.Combine(folder, name))) is { } missing)
            throw new InputException(
                $"{folder}: the folder has no {missing}. Name a file, or a CosmoSIS folder with {string.Join(", ", FileNames)}.");
        return [.. FileNames.Select(name => Path.Combine(folder, name))];
    }

    public static SpectrumTable Read(string folder, SpectrumRequest request)
    {
        TextTable[] tables = [.. FilesOf(folder).Select(TextTable.Read)];
        if (request.Units != WavenumberUnits.HPerMpc)
        {
            throw new InputException(
                $"spectrum.units = {Choices.Quoted(request.Units)}, but a CosmoSIS folder is in h/Mpc. Remove the key.")
            {
                Setting = "spectrum.units",
            };
        }

        (TableSeries k, TableSeries redshifts) = (ListOf(tables[0]), ListOf(tables[1]));
        Func<int, TableSeries> powerAt = RowsOf(tables[2], redshifts.Values.Length, k.Values.Length);
        double redshift = request.Redshift ?? redshifts.Values.Min();
        (int lower, int upper) = Bracket(redshifts, redshift, tables[1].Path);
        (double lowerZ, double upperZ) = (redshifts.Values[lower], redshifts.Values[upper]);

        List<string> notes = [.. tables.SelectMany(table => table.Notes)];
        (double[] wavenumbers, double[] power) = SpectrumPoints.Check(folder, k, powerAt(lower), notes);
        if (upper != lower)
        {
            double[] upperPower = SpectrumPoints.Check(folder, k, powerAt(upper), notes: []).Power;
            double share = (redshift - lowerZ) / (upperZ - lowerZ);
            power = [.. power.Zip(upperPower, (from, to) => Math.Exp(double.Lerp(Math.Log(from), Math.Log(to), share)))];
            notes.Add(Invariant($"{folder}: ln P was interpolated to z = {redshift}, between the rows for {lowerZ} and {upperZ}."));
        }
        else if (request.Redshift is null && redshifts.Values.Length > 1)
        {
            notes.Add(Invariant($"{folder}: the row for z = {redshift} was read. Set spectrum.redshift for another."));
        }
        return new SpectrumTable(wavenumbers, power, redshift, notes);
    }

    private static TableSeries ListOf(TextTable table) =>
        table.ColumnCount == 1 ? table.Column(0)
        : table.RowCount == 1 ? table.Row(0)
        : throw new InputException($"{table.Where(0)}: there are {table.ColumnCount} columns. Write one value a line.");

    private static Func<int, TableSeries> RowsOf(TextTable power, int redshifts, int wavenumbers)
    {
        if (power.RowCount == redshifts && power.ColumnCount == wavenumbers)
            return power.Row;
        if (redshifts == 1 && power.ColumnCount == 1 && power.RowCount == wavenumbers)
            return power.Column;
        throw new InputException($"{power.Path}: the table is {power.RowCount} × {power.ColumnCount}. "
            + $"It needs a row for each redshift and a column for each wavenumber: {redshifts} × {wavenumbers}.");
    }

    private static (int Lower, int Upper) Bracket(TableSeries redshifts, double redshift, string path)
    {
        double[] values = redshifts.Values;
        if (Array.FindIndex(values, z => !double.IsFinite(z) || z < 0) is >= 0 and int bad)
            throw new InputException(
                Invariant($"{redshifts.Where(bad)}: z = {values[bad]}. A redshift must be finite, and cannot be negative."));
        bool descends = SpectrumPoints.CheckOrder(redshifts, "z");
        if (Array.FindIndex(values, z => Math.Abs(z - redshift) <= RedshiftTolerance) is >= 0 and int exact)
            return (exact, exact);

        int beyond = Array.FindIndex(values, z => z < redshift == descends);
        if (beyond > 0)
            return descends ? (beyond, beyond - 1) : (beyond - 1, beyond);
        throw new InputException(
            Invariant($"spectrum.redshift = {redshift} is outside the range of {path} ({values.Min()} to {values.Max()})."))
        {
            Setting = "spectrum.redshift",
        };
    }
}
