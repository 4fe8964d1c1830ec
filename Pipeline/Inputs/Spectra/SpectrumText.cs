using System.Text.RegularExpressions;
using static System.FormattableString;

namespace CovFlow.Inputs;

/// <summary>Reads a text table of P(k) as its header describes it.</summary>
internal sealed partial class SpectrumText
{
    // Beyond these, values are too large to be the logarithms of any k and P.
    private const double LargestLogK = 10, LargestLogPower = 30;

    private readonly SpectrumRequest request;
    private readonly TextTable text;
    private readonly List<string> notes;
    private double shotNoise;
    private bool isCorrected;

    private SpectrumText(SpectrumRequest request)
    {
        this.request = request;
        text = TextTable.Read(request.File, line =>
        {
            shotNoise = MultipoleText.ShotNoiseIn(line) ?? shotNoise;
            return MultipoleText.RealParts(line);
        });
        notes = [.. text.Notes];
    }

    private string Path => request.File;

    public static SpectrumTable Read(SpectrumRequest request)
    {
        var reader = new SpectrumText(request);
        SpectrumTable table = reader.ReadTable();
        return table with { Notes = [.. reader.notes.Distinct()], IsCorrected = reader.isCorrected };
    }

    private static bool IsBeyond(TableSeries series, double limit) =>
        series.Values.Any(value => double.IsFinite(value) && Math.Abs(value) > limit);

    [GeneratedRegex(@"redshift\s+z\s*=\s*([0-9]+(?:[.,][0-9]+)?(?:[eE][-+]?[0-9]+)?)")]
    private static partial Regex ClassRedshift();

    [GeneratedRegex("number of wavenumbers equal to ([0-9]+)")]
    private static partial Regex ClassRowCount();

    private SpectrumTable ReadTable()
    {
        if (text.ColumnCount < 2)
            throw new InputException($"{text.Where(0)}: there is only one column. A spectrum needs two: k and P.");
        if (NumberIn(ClassRowCount()) is { } promised && promised != text.RowCount)
            notes.Add(Invariant($"{Path}: the header gives {promised} wavenumbers, but there are {text.RowCount}. Is the file cut short?"));

        var table = NamedTable.Of(text, SpectrumNames.IsKnown, SpectrumNames.IsWavenumber);
        bool isInRows = text.RowCount == 2 && text.ColumnCount >= SpectrumPoints.MinCount;
        if (isInRows)
        {
            notes.Add($"{Path}: the two rows were read as k and P.");
            table = new(Path, [new(""), new("")], [text.Row(0), text.Row(1)]) { Remarks = table.Remarks };
        }

        int[] k = SpectrumColumns.Wavenumbers(table, text.Layout.StartsWithRowNumbers);
        int[] powers = SpectrumColumns.Powers(table, k, request.Column);
        Epoch[] epochs = EpochsOf(WithoutOtherRows(table), k, powers);
        SpectrumTable spectrum;
        if (epochs is [var only])
        {
            double? redshift = OnlyRedshift(only.Redshift);
            spectrum = PointsOf(only) with { Redshift = redshift };
        }
        else
        {
            double[] redshifts = [.. epochs.Select(epoch => epoch.Redshift!.Value)];
            spectrum = SpectrumEpochs.Pick(Path, redshifts, request, i => PointsOf(epochs[i]), notes);
        }

        double redshiftOfFirstRelease = request.Redshift ?? NumberIn(ClassRedshift()) ?? 0;
        isCorrected |= (spectrum.Redshift ?? 0) != redshiftOfFirstRelease;
        return spectrum;

        SpectrumTable PointsOf(Epoch epoch)
        {
            isCorrected |= !isInRows && request.Column is null
                && (k.Length > 1 || (k[0], epoch.Column) != SpectrumColumns.OfFirstRelease(text));
            return Points(epoch.Rows, k, epoch.Column);
        }
    }

    /// <summary>An estimator's output may also have empty bins, higher multipoles and other pairs of tracers.</summary>
    private NamedTable WithoutOtherRows(NamedTable table)
    {
        foreach (int column in table.Where(heading => SpectrumNames.Ell().IsMatch(heading.Key) || heading.Key is "tracera" or "tracerb"))
            Keep(column, value => value == 0, $"only the rows with {table.Headings[column]} = 0 were read");
        if (table.Find(SpectrumNames.Modes()) is { } modes && table.Columns[modes].Values.Any(count => count > 0))
            Keep(modes, count => count != 0, "the bins with no modes were left out");
        return table.RowCount > 0 ? table : throw new InputException($"{Path} has no rows of the monopole, ell = 0.");

        void Keep(int column, Func<double, bool> isWanted, string note)
        {
            double[] values = table.Columns[column].Values;
            if (values.All(isWanted))
                return;
            notes.Add($"{Path}: {note}.");
            table = table.Keep(row => isWanted(values[row]));
        }
    }

    /// <summary>One spectrum, or one for each redshift: in blocks of rows, or in columns that a heading or a comment dates.</summary>
    private Epoch[] EpochsOf(NamedTable table, int[] k, int[] powers)
    {
        if (table.Find(SpectrumNames.Redshift()) is { } z && z != powers[0])
        {
            double[] values = table.Columns[z].Values;
            if (Array.FindIndex(values, value => value is not (>= 0 and < double.PositiveInfinity)) is >= 0 and int bad)
                throw new InputException(Invariant($"{table.Columns[z].Where(bad)}: z = {values[bad]} is not a redshift."));
            return [.. values.Distinct().Select(redshift => new Epoch(table.Keep(row => values[row] == redshift), powers[0], redshift))];
        }

        Epoch[] dated = [.. powers.Select(column => new Epoch(table, column, SpectrumNames.RedshiftOf(table.Headings[column])))
            .Where(epoch => epoch.Redshift is not null).DistinctBy(epoch => epoch.Redshift)];
        if (dated.Length > 0 && (dated[0].Column == powers[0] || dated.Any(epoch => epoch.Redshift == request.Redshift)))
            return dated;

        double[] stated = NumberIn(ClassRedshift()) is { } ofClass ? [ofClass] : SpectrumNames.RedshiftsIn(table.Remarks);
        int[] others = [.. Enumerable.Range(0, table.Columns.Length).Except(k)];
        if (stated.Length > 1 && stated.Length == others.Length)
        {
            return [.. others.Zip(stated, (column, redshift) => new Epoch(table, column, redshift))
                .Where(epoch => request.Column is null || epoch.Column == powers[0])];
        }

        if (stated.Length > 1 && request.Redshift is null)
            notes.Add($"{Path}: the header mentions several redshifts, so none is taken from it. Set spectrum.redshift.");
        return [new(table, powers[0], stated is [var only] ? only : null)];
    }

    private double? OnlyRedshift(double? stated)
    {
        if (stated is not null && request.Redshift is not null && stated != request.Redshift)
            notes.Add(Invariant($"{Path}: the header gives z = {stated}, but spectrum.redshift = {request.Redshift} is used."));
        return request.Redshift ?? stated;
    }

    private SpectrumTable Points(NamedTable table, int[] kColumns, int column)
    {
        Heading name = table.Headings[column];
        if (table.Columns.Length > 2 || kColumns[0] != 0 || (name.Text.Length > 0 && !SpectrumNames.IsPower(name)))
        {
            string ofK = (kColumns.Length > 1 ? "the middle of " : "") + string.Join(" and ", kColumns.Select(table.Describe));
            notes.Add($"{Path}: of {table.Columns.Length} columns, {ofK} was read as k and {table.Describe(column)} as P.");
        }

        var (kLength, powerLength) = SpectrumUnits.Lengths(table, kColumns[0], column, request);
        (TableSeries k, TableSeries power) = (table.Linear(kColumns[0], notes), table.Linear(column, notes));
        if (kColumns is [_, var high])
            k = k with { Values = [.. k.Values.Zip(table.Linear(high, notes).Values, (from, to) => (from + to) / 2)] };
        Heading kName = table.Headings[kColumns[0]];
        if (kName.IsLogarithm || name.IsLogarithm)
            isCorrected |= !text.Layout.Headers.Any(names => names[column] == name.Text && names[kColumns[0]] == kName.Text);
        else
            (k, power) = UndoUnnamedLogarithms(k, power);

        if (kLength != 1 || powerLength != 1)
        {
            Correct("the units in its header were converted to those of spectrum.units");
            double volume = Math.Pow(powerLength, 3 - (SpectrumNames.WeightOf(name)?.Exponent ?? 0));
            (k, power) = (k.Map(value => value / kLength), power.Map(value => value * volume));
        }

        if (SpectrumNames.WeightOf(name) is var (factor, exponent))
        {
            Correct(Invariant($"{name} was read as {(factor == 1 ? $"k^{exponent} P" : "Δ² = k³P/2π²")}, and converted to P"));
            power = power with { Values = [.. power.Values.Zip(k.Values, (value, at) => value / (factor * Math.Pow(at, exponent)))] };
        }

        (double[] wavenumbers, double[] powers) = SpectrumPoints.Check(Path, k, WithoutShotNoise(table, name, power), notes);
        if (!SpectrumNames.IsPower(name) && SpectrumColumns.LooksLikeTransfer(wavenumbers, powers))
            notes.Add($"{Path} is flat on large scales, as a transfer function is. It is read as P(k).");
        return new(wavenumbers, powers, Redshift: null, Notes: []);
    }

    /// <summary>nbodykit leaves the shot noise in its power, and gives it beside the table.</summary>
    private TableSeries WithoutShotNoise(NamedTable table, Heading name, TableSeries power)
    {
        if (shotNoise > 0 && name.Key is "power" or "power0" && table.Headings.Any(heading => heading.Key == "modes"))
        {
            Correct(Invariant($"its shot noise of {shotNoise:G6} was subtracted, as nbodykit leaves it in"));
            return power.Map(value => value - shotNoise);
        }

        if (shotNoise > 0 || table.Headings.Any(heading => heading.Key.Contains("shot")))
            notes.Add($"{Path} gives a shot noise, which is taken as subtracted from P already.");
        return power;
    }

    /// <summary>MP-Gadget writes log10 k and log10 P. One negative k alone is more likely a slip, and is left to be refused.</summary>
    private (TableSeries, TableSeries) UndoUnnamedLogarithms(TableSeries k, TableSeries power)
    {
        if (k.Values.Count(value => value < 0) < 2 || IsBeyond(k, LargestLogK) || IsBeyond(power, LargestLogPower))
            return (k, power);
        notes.Add($"{Path}: k has negative values, so the table was read as log10 k and log10 P.");
        return (k.Map(double.Exp10), power.Map(double.Exp10));
    }

    private void Correct(string note)
    {
        isCorrected = true;
        notes.Add($"{Path}: {note}.");
    }

    private double? NumberIn(Regex pattern)
    {
        Match? found = text.Comments.Select(comment => pattern.Match(comment)).FirstOrDefault(match => match.Success);
        return found is null ? null : NumberText.FiniteOrNull(found.Groups[1].Value);
    }

    private sealed record Epoch(NamedTable Rows, int Column, double? Redshift);
}
