using System.Text.RegularExpressions;
using static System.FormattableString;

namespace CovFlow.Inputs;

/// <summary>A power spectrum in the CLASS convention.</summary>
/// <param name="K">Positive and ascending, in h/Mpc.</param>
/// <param name="Power">Positive, in (Mpc/h)³.</param>
/// <param name="Redshift">The epoch of the table, if the settings or the file give it.</param>
/// <param name="Notes">What was inferred or left out.</param>
internal sealed record SpectrumTable(double[] K, double[] Power, double? Redshift, IReadOnlyList<string> Notes);

/// <summary>Reads the file or folder of <c>spectrum.file</c>.</summary>
internal static partial class SpectrumFile
{
    public static SpectrumTable Read(SpectrumRequest request, double h)
    {
        string path = request.File;
        SpectrumTable table = Directory.Exists(path) ? CosmosisFolder.Read(path, request) : ReadText(path, request);

        double unit = request.Units == WavenumberUnits.PerMpc ? h : 1;
        double powerScale = unit * unit * unit * (request.Convention == PowerConvention.Covmos ? Math.Pow(Math.Tau, 3) : 1);
        return table with { K = [.. table.K.Select(k => k / unit)], Power = [.. table.Power.Select(power => power * powerScale)] };
    }

    private static SpectrumTable ReadText(string path, SpectrumRequest request)
    {
        var table = TextTable.Read(path);
        List<string> notes = [.. table.Notes];
        (TableSeries k, TableSeries power) = SpectrumColumns.Find(table, request.Units, notes);
        (double[] wavenumbers, double[] powers) = SpectrumPoints.Check(path, k, power, notes);

        if (NumberIn(table.Comments, ClassRowCount()) is { } promised && promised != table.RowCount)
            notes.Add(
                Invariant($"{path}: the header gives {promised} wavenumbers, but there are {table.RowCount}. Is the file cut short?"));
        double? stated = NumberIn(table.Comments, ClassRedshift());
        if (stated is not null && request.Redshift is not null && stated != request.Redshift)
            notes.Add(Invariant($"{path}: the header gives z = {stated}, but spectrum.redshift = {request.Redshift} is used."));
        return new SpectrumTable(wavenumbers, powers, request.Redshift ?? stated, notes);
    }

    private static double? NumberIn(IEnumerable<string> comments, Regex pattern) =>
        comments.Select(comment => pattern.Match(comment)).FirstOrDefault(match => match.Success) is { } found
            && NumberText.TryParse(found.Groups[1].Value.Replace(',', '.'), '.', out double number) && double.IsFinite(number)
            ? number
            : null;

    [GeneratedRegex(@"redshift\s+z\s*=\s*([0-9]+(?:[.,][0-9]+)?(?:[eE][-+]?[0-9]+)?)")]
    private static partial Regex ClassRedshift();

    [GeneratedRegex("number of wavenumbers equal to ([0-9]+)")]
    private static partial Regex ClassRowCount();
}
