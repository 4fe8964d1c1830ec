using static System.FormattableString;

namespace CovFlow.Inputs;

/// <summary>Reads a distribution's table: a PDF, a CDF or quantiles, in two columns or, as ITAM writes it, in two rows.</summary>
internal static class DistributionFile
{
    /// <summary>How far a CDF's ends may be from 0 and 1, and a PDF's integral from 1, before that is worth a word.</summary>
    private const double Slack = 0.01;

    /// <summary>The distribution of the table's own variable, and what that variable is.</summary>
    public static (QuantileTable Table, DensityVariable Variable) Read(
        string path, TableForm? form, DensityVariable? variable, List<string> notes)
    {
        var table = TextTable.Read(path);
        notes.AddRange(table.Notes);
        bool inRows = table.RowCount == 2 && table.ColumnCount > 3;
        if (!inRows && (table.ColumnCount != 2 || table.RowCount < 2))
            throw new InputException(
                $"{path} has {table.RowCount} rows of {table.ColumnCount}. A distribution is two columns, or two rows: a value and its PDF or CDF, or a probability and its value.");
        var (first, second) = inRows ? (table.Row(0), table.Row(1)) : (table.Column(0), table.Column(1));
        if (first.Values[0] > first.Values[^1])
            (first, second) = (Reversed(first), Reversed(second));

        TableForm chosen = form ?? FormNamed(table.Names) ?? FormOf(path, first.Values, second.Values);
        if (variable is null && inRows && chosen == TableForm.Quantiles)
        {
            variable = DensityVariable.Log10Density;
            notes.Add(
                $"{path} is read as ITAM writes it: a row of the CDF, then one of log10(1 + δ). If it is otherwise, set distribution.variable.");
        }

        var (values, probabilities) = chosen == TableForm.Quantiles ? (second, first) : (first, second);
        if (variable is DensityVariable.LogDensity or DensityVariable.Log10Density)
            values = values with { Values = [.. values.Values.Select(value => Math.Max(value, -1000))] };
        RequireRising(values, "value");
        double[] masses = chosen == TableForm.Pdf
            ? MassesOfDensity(path, values, probabilities, notes)
            : MassesOfCumulative(path, probabilities);
        double[] points = chosen == TableForm.Pdf ? values.Values : [values.Values[0], .. values.Values, values.Values[^1]];
        QuantileTable quantiles = masses.Sum() > 0 ? new CumulativeTable(points, masses).ToQuantiles() : QuantileTable.Of(_ => 0);
        return quantiles.IsValid
            ? (quantiles, variable ?? DensityVariable.Delta)
            : throw new InputException($"{path}: the distribution has no width.");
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
