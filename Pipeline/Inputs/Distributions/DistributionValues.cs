using static System.FormattableString;

namespace CovFlow.Inputs;

/// <summary>Tells a PDF, a CDF and quantiles apart by their numbers, checks them, and turns them into a table of quantiles.</summary>
internal static class DistributionValues
{
    /// <summary>How far a CDF's ends may be from 0 and 1, and a PDF's integral from 1, before that is worth a word.</summary>
    public const double Slack = 0.01;

    private const string SetTheForm = "distribution.form to \"pdf\", \"cdf\" or \"quantiles\"";

    /// <summary>Whether the values are probabilities that reach 1, in either order.</summary>
    public static bool IsCumulative(double[] values)
    {
        IEnumerable<double> upwards = values[0] < values[^1] ? values : values.Reverse();
        return values.All(value => value is >= 0 and <= 1) && values.Max() > 1 - Slack && values.Order().SequenceEqual(upwards);
    }

    public static TableForm FormOf(string path, double[] first, double[] second)
    {
        bool isCdf = SpansProbabilities(second);
        bool isQuantiles = SpansProbabilities(first) && Rises(second) && second[^1] > second[0];
        bool isNormalisedPdf = second.All(value => value >= 0) && Math.Abs(Trapezia(first, second).Sum() - 1) < Slack;
        int readings = ((bool[])[isCdf, isQuantiles, isNormalisedPdf]).Count(isPossible => isPossible);
        if (readings > 1)
            throw Refusal.Of("distribution.file", $"{path} could be more than one of a PDF, a CDF and quantiles. Set {SetTheForm}.");

        // A column that mostly rises, and ends near its top, is more likely a faulty CDF than a density.
        if (readings == 0 && second[^1] > second[0] && second[^1] > second.Max() / 2)
        {
            throw Refusal.Of(
                "distribution.file",
                $"{path} is neither a CDF that rises from 0 to 1 nor a PDF that falls off. Mend it, or set {SetTheForm}.");
        }

        return isCdf ? TableForm.Cdf : isQuantiles ? TableForm.Quantiles : TableForm.Pdf;
    }

    /// <param name="probabilities">The density at each value if <paramref name="isPdf"/>, and otherwise the probability below it.</param>
    public static QuantileTable ToQuantiles(string path, TableSeries values, TableSeries probabilities, bool isPdf, List<string> notes)
    {
        RequireRising(values, "value");
        double[] masses = isPdf ? MassesOfDensity(path, values, probabilities, notes) : MassesOfCumulative(path, probabilities);
        double[] points = isPdf ? values.Values : [values.Values[0], .. values.Values, values.Values[^1]];
        QuantileTable? quantiles = masses.Sum() > 0 ? new CumulativeTable(points, masses).ToQuantiles() : null;
        return quantiles is { IsValid: true } ? quantiles : throw new InputException($"{path}: the distribution has no width.");
    }

    /// <summary>A CDF may start well above 0, where the lowest value has a probability of its own, as empty cells do.</summary>
    private static bool SpansProbabilities(double[] values) =>
        Rises(values) && values[0] is >= 0 and < 0.5 && Math.Abs(values[^1] - 1) < Slack;

    private static bool Rises(double[] values) => values.Zip(values.Skip(1)).All(pair => pair.First <= pair.Second);

    private static IEnumerable<double> Trapezia(double[] x, double[] y) =>
        Enumerable.Range(1, x.Length - 1).Select(i => (x[i] - x[i - 1]) * (y[i] + y[i - 1]) / 2);

    private static double[] MassesOfDensity(string path, TableSeries values, TableSeries density, List<string> notes)
    {
        int bad = Array.FindIndex(density.Values, value => value is not (>= 0 and < double.PositiveInfinity));
        if (bad >= 0)
        {
            throw new InputException(Invariant($"{density.Where(bad)}: the density is {density.Values[bad]}. ")
                + "A probability density must be finite and cannot be negative.");
        }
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
            {
                throw new InputException(
                    Invariant($"{series.Where(i)}: the {what} {series.Values[i]} is out of order after {series.Values[i - 1]}. ")
                    + "Sort the rows, or mend this one.");
            }
        }
    }
}
