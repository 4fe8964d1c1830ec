using static System.FormattableString;

namespace CovFlow.Inputs;

/// <summary>Reads a distribution's table: a PDF, a CDF or quantiles, in two columns or, as ITAM writes it, in two rows.</summary>
internal static class DistributionFile
{
    /// <summary>How far a CDF's ends may be from 0 and 1, and a PDF's integral from 1, before that is worth a word.</summary>
    private const double Slack = 0.01;

    /// <summary>
    /// The distribution of the table's own variable, what that variable is, and whether the first release read otherwise.
    /// </summary>
    public static (QuantileTable Table, DensityVariable Variable, bool IsCorrected) Read(
        string path, TableForm? form, DensityVariable? variable, List<string> notes, string? column = null)
    {
        var text = TextTable.Read(path);
        notes.AddRange(text.Notes);
        var table = NamedTable.Of(text, DistributionColumns.IsKnown, DistributionColumns.IsAxis);
        DistributionColumns? named = DistributionColumns.Of(table, column, form);
        bool inRows = named is null && text.RowCount == 2 && text.ColumnCount > 3;
        if (!inRows && ((named is null && text.ColumnCount != 2) || text.RowCount < 2))
        {
            throw new InputException($"{path} has {text.RowCount} rows of {text.ColumnCount}. A distribution is two columns, or two rows: "
                + "a value and its PDF or CDF, or a probability and its value. Among more columns, name them, as in '# delta pdf error'.");
        }

        if (named is not null && text.ColumnCount > 2)
            notes.Add($"{path}: {table.Describe(named.Value)} has the values, and {table.Describe(named.Probability)} the probability.");
        if (form is not null && named?.Form is { } stated && (stated == TableForm.Pdf) != (form == TableForm.Pdf))
            throw Refusal.Of("distribution.form",
                $"{path} has {table.Headings[named.Probability]}, but distribution.form = {Choices.Quoted(form.Value)}.");

        // Quantiles are a CDF with its columns exchanged, so a table whose header does not say which is left in its order.
        bool isInOrder = named is null
            || (text.ColumnCount == 2 && named.Form is null && form != TableForm.Pdf && IsCumulative(table.Columns[0].Values));
        var (first, second) = inRows ? (text.Row(0), text.Row(1))
            : isInOrder ? (table.Columns[0], table.Columns[1])
            : (table.Columns[named!.Value], table.Linear(named.Probability, notes));
        if (named?.High is { } high)
            (first, second) = CumulativeOfBins(table, named, table.Columns[high], second, notes);
        if (double.IsFinite(first.Values[0]) && first.Values[0] > first.Values[^1])
            (first, second) = (Reversed(first), Reversed(second));

        TableForm chosen = named?.High is not null
            || (!isInOrder && form == TableForm.Quantiles && (named!.Form is not null || named.Value > 0))
            ? TableForm.Cdf
            : form ?? named?.Form ?? FormNamed(text.Names) ?? FormOf(path, first.Values, second.Values);
        if (variable is null && inRows && chosen == TableForm.Quantiles)
        {
            variable = DensityVariable.Log10Density;
            notes.Add(
                $"{path} is read as ITAM writes it: a row of the CDF, then one of log10(1 + δ). If it is otherwise, set distribution.variable.");
        }

        var (values, probabilities) = chosen == TableForm.Quantiles ? (second, first) : (first, second);
        bool isHeaded = variable is null && named?.Variable is not null;
        if (isHeaded)
            variable = named!.Variable;
        else if (named?.Variable is { } other && other != variable)
            notes.Add($"{path} has {table.Headings[named.Value]}, but distribution.variable = {Choices.Quoted(variable!.Value)} is used.");
        if (variable is DensityVariable.LogDensity or DensityVariable.Log10Density)
            values = values with { Values = [.. values.Values.Select(value => Math.Max(value, -1000))] };
        RequireRising(values, "value");
        double[] masses = chosen == TableForm.Pdf
            ? MassesOfDensity(path, values, probabilities, notes)
            : MassesOfCumulative(path, probabilities);
        double[] points = chosen == TableForm.Pdf ? values.Values : [values.Values[0], .. values.Values, values.Values[^1]];
        QuantileTable quantiles = masses.Sum() > 0 ? new CumulativeTable(points, masses).ToQuantiles() : QuantileTable.Of(_ => 0);
        if (!quantiles.IsValid)
            throw new InputException($"{path}: the distribution has no width.");

        // A density with a mean of 1 gives the same contrast whether that mean is taken off or divided out.
        if (isHeaded && variable == DensityVariable.Density && (Math.Abs(quantiles.Mean - 1) < Slack || quantiles.Values[0] < 0))
            (isHeaded, variable) = (false, DensityVariable.Delta);
        if (isHeaded)
            notes.Add($"{path}: {table.Headings[named!.Value]} was read as variable = {Choices.Quoted(variable!.Value)}.");
        bool isExchanged = !isInOrder && chosen == TableForm.Pdf && named!.Value > 0;
        return (quantiles, variable ?? DensityVariable.Delta, isHeaded || isExchanged
            || (!isInOrder && table.Headings[named!.Probability].IsLogarithm));
    }

    private static bool IsCumulative(double[] values) =>
        values.All(value => value is >= 0 and <= 1) && values.Max() > 1 - Slack
            && values.Order().SequenceEqual(values[0] < values[^1] ? values : values.Reverse());

    /// <summary>The edges of a histogram's bins, and the probability below each.</summary>
    private static (TableSeries Edges, TableSeries Below) CumulativeOfBins(
        NamedTable table, DistributionColumns named, TableSeries highs, TableSeries heights, List<string> notes)
    {
        Heading name = table.Headings[named.Probability];
        TableSeries lows = table.Columns[named.Value];
        List<double> edges = [], below = [];
        double total = 0;
        foreach (int row in Enumerable.Range(0, table.RowCount).OrderBy(row => lows.Values[row]))
        {
            (double low, double high, double height) = (lows.Values[row], highs.Values[row], heights.Values[row]);
            if (!(high > low && height is >= 0 and < double.PositiveInfinity))
                throw new InputException(
                    Invariant($"{lows.Where(row)}: the bin from {low} to {high} has {height}. It needs a width, and cannot be negative."));
            edges.AddRange(Math.Max(low, edges.LastOrDefault(low)), high);
            below.Add(total);
            total = DistributionColumns.IsCumulative(name)
                ? height : total + (DistributionColumns.IsShare(name) ? height : height * (high - low));
            below.Add(total);
        }

        if (!(total > 0))
            throw new InputException($"{table.Path}: every bin is empty.");
        if (Math.Abs(total - 1) > Slack)
            notes.Add(Invariant($"{table.Path} is read as a histogram, and renormalised: its sum is {total:G4}."));
        return (new([.. edges], i => lows.Where(i / 2)), new([.. below.Select(sum => sum / total)], i => lows.Where(i / 2)));
    }

    private static TableSeries Reversed(TableSeries series) =>
        new([.. series.Values.Reverse()], i => series.Where(series.Values.Length - 1 - i));

    private static TableForm? FormNamed(IReadOnlyList<string> names) => names.Select(name => name.ToUpperInvariant()).ToArray() switch
    {
        [_, "PDF"] => TableForm.Pdf,
        [_, "CDF"] => TableForm.Cdf,
        ["CDF", _] or [_, "QUANTILE"] => TableForm.Quantiles,
        _ => null,
    };

    private static TableForm FormOf(string path, double[] first, double[] second)
    {
        bool isCdf = SpansProbabilities(second), isQuantiles = SpansProbabilities(first) && Rises(second) && second[^1] > second[0];
        bool isNormalisedPdf = second.All(value => value >= 0) && Math.Abs(Trapezia(first, second).Sum() - 1) < Slack;
        if (((bool[])[isCdf, isQuantiles, isNormalisedPdf]).Count(possible => possible) > 1)
            throw Refusal.Of(
                "distribution.file",
                $"{path} could be more than one of a PDF, a CDF and quantiles. Set distribution.form to \"pdf\", \"cdf\" or \"quantiles\".");

        // A column that mostly rises, and ends near its top, is more likely a faulty CDF than a density.
        if (!isCdf && !isQuantiles && !isNormalisedPdf && second[^1] > second[0] && second[^1] > second.Max() / 2)
            throw Refusal.Of(
                "distribution.file",
                $"{path} is neither a CDF that rises from 0 to 1 nor a PDF that falls off. Mend it, or set distribution.form to \"pdf\", \"cdf\" or \"quantiles\".");
        return isCdf ? TableForm.Cdf : isQuantiles ? TableForm.Quantiles : TableForm.Pdf;

        // A CDF may start well above 0, where the lowest value has a probability of its own, as empty cells do.
        static bool SpansProbabilities(double[] values) => Rises(values) && values[0] is >= 0 and < 0.5 && Math.Abs(values[^1] - 1) < Slack;

        static bool Rises(double[] values) => values.Zip(values.Skip(1)).All(pair => pair.First <= pair.Second);
    }

    private static IEnumerable<double> Trapezia(double[] x, double[] y) =>
        Enumerable.Range(1, x.Length - 1).Select(i => (x[i] - x[i - 1]) * (y[i] + y[i - 1]) / 2);

    private static double[] MassesOfDensity(string path, TableSeries values, TableSeries density, List<string> notes)
    {
        int bad = Array.FindIndex(density.Values, value => value is not (>= 0 and < double.PositiveInfinity));
        if (bad >= 0)
            throw new InputException(Invariant(
                $"{density.Where(bad)}: the density is {density.Values[bad]}. A probability density must be finite and cannot be negative."));
        double[] masses = [.. Trapezia(values.Values, density.Values)];
        if (Math.Abs(masses.Sum() - 1) > Slack)
            notes.Add(Invariant($"{path} is read as a PDF, and renormalised: its integral is {masses.Sum():G4}."));
        return masses;
    }

    /// <summary>What lies beyond the first and last rows is put at their values.</summary>
    private static double[] MassesOfCumulative(string path, TableSeries cumulative)
    {
        RequireRising(cumulative, "probability");
        double[] p = cumulative.Values;
        return p[0] >= 0 && Math.Abs(p[^1] - 1) < Slack
            ? [p[0], .. p.Zip(p.Skip(1), (low, high) => high - low), Math.Max(0, 1 - p[^1])]
            : throw new InputException(Invariant($"{path}: the probabilities run from {p[0]} to {p[^1]}. They must run from 0 to 1."));
    }

    private static void RequireRising(TableSeries series, string what)
    {
        for (int i = 0; i < series.Values.Length; i++)
        {
            if (!double.IsFinite(series.Values[i]))
                throw new InputException(Invariant($"{series.Where(i)}: the {what} is {series.Values[i]}. It must be a finite number."));
            if (i > 0 && series.Values[i] < series.Values[i - 1])
                throw new InputException(Invariant(
                    $"{series.Where(i)}: the {what} {series.Values[i]} is out of order after {series.Values[i - 1]}. Sort the rows, or mend this one."));
        }
    }
}
