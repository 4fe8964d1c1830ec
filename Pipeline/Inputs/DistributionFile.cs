using static System.FormattableString;

namespace CovFlow.Inputs;

/// <summary>Reads a distribution's table: a PDF, a CDF or quantiles, in two columns or, as ITAM writes it, in two rows.</summary>
internal sealed class DistributionFile
{
    /// <summary>Stands for the logarithm of an empty cell's density, which is written as −inf.</summary>
    private const double LeastLogarithm = -1000;

    private readonly TextTable text;
    private readonly NamedTable table;
    private readonly TableForm? givenForm;
    private readonly List<string> notes;
    private readonly bool isInRows;

    /// <summary>What the header says, if it tells values from probabilities.</summary>
    private readonly DistributionColumns? named;

    /// <summary>The same, but null where the columns are taken in the order of the file.</summary>
    private readonly DistributionColumns? picked;

    private DistributionFile(string path, TableForm? form, string? column, List<string> notes)
    {
        (givenForm, this.notes) = (form, notes);
        text = TextTable.Read(path);
        notes.AddRange(text.Notes);
        table = NamedTable.Of(text, DistributionColumns.IsKnown, DistributionColumns.IsAxis);
        named = DistributionColumns.Of(table, column, form);
        isInRows = named is null && text.RowCount == 2 && text.ColumnCount > 3;
        bool isInColumns = text.RowCount >= 2 && (named is not null || text.ColumnCount == 2);
        if (!isInRows && !isInColumns)
        {
            throw new InputException($"{path} has {text.RowCount} rows of {text.ColumnCount}. A distribution is two columns, or two rows: "
                + "a value and its PDF or CDF, or a probability and its value. Among more columns, name them, as in '# delta pdf error'.");
        }

        if (named is null)
            return;
        if (text.ColumnCount > 2)
            notes.Add($"{path}: {table.Describe(named.Value)} has the values, and {table.Describe(named.Probability)} the probability.");
        bool isCalledPdf = named.Form == TableForm.Pdf, isSetToPdf = form == TableForm.Pdf;
        if (form is { } given && named.Form is not null && isCalledPdf != isSetToPdf)
        {
            throw Refusal.Of(
                "distribution.form", $"{path} has {table.Headings[named.Probability]}, but distribution.form = {Choices.Quoted(given)}.");
        }

        // Quantiles are a CDF with its columns exchanged, so a table whose header does not say which is left in its order.
        bool mayBeQuantiles =
            text.ColumnCount == 2 && named.Form is null && !isSetToPdf && DistributionValues.IsCumulative(table.Columns[0].Values);
        picked = mayBeQuantiles ? null : named;
    }

    private string Path => text.Path;

    /// <summary>
    /// The distribution of the table's own variable, what that variable is, and whether the first release read otherwise.
    /// </summary>
    public static (QuantileTable Table, DensityVariable Variable, bool IsCorrected) Read(
        string path, TableForm? form, DensityVariable? variable, List<string> notes, string? column = null) =>
        new DistributionFile(path, form, column, notes).Read(variable);

    private static TableForm? FormNamed(IReadOnlyList<string> names) => names.Select(name => name.ToUpperInvariant()).ToArray() switch
    {
        [_, "PDF"] => TableForm.Pdf,
        [_, "CDF"] => TableForm.Cdf,
        ["CDF", _] or [_, "QUANTILE"] => TableForm.Quantiles,
        _ => null,
    };

    private (QuantileTable, DensityVariable, bool) Read(DensityVariable? givenVariable)
    {
        var (first, second) = RisingSeries();
        TableForm form = FormOf(first, second);
        DensityVariable variable = VariableOf(givenVariable, form);
        var (values, probabilities) = form == TableForm.Quantiles ? (second, first) : (first, second);
        if (variable is DensityVariable.LogDensity or DensityVariable.Log10Density)
            values = values.Map(value => Math.Max(value, LeastLogarithm));
        QuantileTable quantiles = DistributionValues.ToQuantiles(Path, values, probabilities, form == TableForm.Pdf, notes);

        bool isExchanged = form == TableForm.Pdf && picked is { Value: > 0 };
        bool isCorrected = isExchanged || (picked is not null && table.Headings[picked.Probability].IsLogarithm);
        if (givenVariable is not null || named?.Variable is null)
            return (quantiles, variable, isCorrected);

        // A density with a mean of 1 gives the same contrast whether that mean is taken off or divided out.
        bool servesAsContrast = Math.Abs(quantiles.Mean - 1) < DistributionValues.Slack || quantiles.Values[0] < 0;
        if (variable == DensityVariable.Density && servesAsContrast)
            return (quantiles, DensityVariable.Delta, isCorrected);
        notes.Add($"{Path}: {table.Headings[named.Value]} was read as variable = {Choices.Quoted(variable)}.");
        return (quantiles, variable, true);
    }

    /// <summary>The two rows or columns, in the order that makes the first rise.</summary>
    private (TableSeries First, TableSeries Second) RisingSeries()
    {
        var (first, second) = picked switch
        {
            null when isInRows => (text.Row(0), text.Row(1)),
            null => (table.Columns[0], table.Columns[1]),
            { High: { } high } => CumulativeOfBins(picked, table.Columns[high]),
            _ => (table.Columns[picked.Value], table.Linear(picked.Probability, notes)),
        };
        bool descends = double.IsFinite(first.Values[0]) && first.Values[0] > first.Values[^1];
        return descends ? (first.Reversed(), second.Reversed()) : (first, second);
    }

    private TableForm FormOf(TableSeries first, TableSeries second)
    {
        // Bins have been summed, and a header has put the values of quantiles first: both are now a CDF.
        bool areValuesFirst = picked is { Form: not null } or { Value: > 0 };
        if (picked?.High is not null || (givenForm == TableForm.Quantiles && areValuesFirst))
            return TableForm.Cdf;
        return givenForm ?? named?.Form ?? FormNamed(text.Names) ?? DistributionValues.FormOf(Path, first.Values, second.Values);
    }

    private DensityVariable VariableOf(DensityVariable? given, TableForm form)
    {
        if (given is { } setting)
        {
            if (named?.Variable is { } headed && headed != setting)
                notes.Add($"{Path} has {table.Headings[named.Value]}, but distribution.variable = {Choices.Quoted(setting)} is used.");
            return setting;
        }

        if (isInRows && form == TableForm.Quantiles)
        {
            notes.Add($"{Path} is read as ITAM writes it: a row of the CDF, then one of log10(1 + δ). "
                + "If it is otherwise, set distribution.variable.");
            return DensityVariable.Log10Density;
        }

        return named?.Variable ?? DensityVariable.Delta;
    }

    /// <summary>The edges of a histogram's bins, and the probability below each.</summary>
    private (TableSeries, TableSeries) CumulativeOfBins(DistributionColumns columns, TableSeries highs)
    {
        Heading name = table.Headings[columns.Probability];
        TableSeries lows = table.Columns[columns.Value], heights = table.Linear(columns.Probability, notes);
        List<double> edges = [], below = [];
        double total = 0;
        foreach (int row in Enumerable.Range(0, table.RowCount).OrderBy(row => lows.Values[row]))
        {
            (double low, double high, double height) = (lows.Values[row], highs.Values[row], heights.Values[row]);
            if (!(high > low && height is >= 0 and < double.PositiveInfinity))
            {
                throw new InputException(
                    Invariant($"{lows.Where(row)}: the bin from {low} to {high} has {height}. It needs a width, and cannot be negative."));
            }

            edges.AddRange(Math.Max(low, edges.LastOrDefault(low)), high);
            below.Add(total);
            if (DistributionColumns.IsCumulative(name))
                total = height;
            else
                total += DistributionColumns.IsShare(name) ? height : height * (high - low);
            below.Add(total);
        }

        if (!(total > 0))
            throw new InputException($"{Path}: every bin is empty.");
        if (Math.Abs(total - 1) > DistributionValues.Slack)
            notes.Add(Invariant($"{Path} is read as a histogram, and renormalised: its sum is {total:G4}."));
        string Where(int edge) => lows.Where(edge / 2);
        return (new([.. edges], Where), new([.. below.Select(sum => sum / total)], Where));
    }
}
