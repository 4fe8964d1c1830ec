using System.Globalization;
using CovFlow.Stages.Statistics;

namespace CovFlow.Sinks;

/// <summary>Writes a statistic's table, one row a bin, in a form that numpy.loadtxt reads without loss.</summary>
internal static class SummaryWriter
{
    // Up to 2⁵³, every integer is a double.
    private const double LargestExactInteger = 1L << 53;

    public static void Write(string path, StatisticLayout layout, StatisticEstimate estimate)
    {
        Column[] columns =
            [.. layout.Coordinates, new("mean", [.. estimate.Mean]), new("error", [.. estimate.Error]), .. layout.Predictions];
        string[] pairing = estimate.IndependentDraws == estimate.Count
            ? []
            : [$"The modes are paired, so the error is from {estimate.IndependentDraws} independent draws."];
        string[] notes =
        [
            Title(layout.Name, estimate.Count),
            .. pairing,
            .. layout.Notes,
            string.Join(' ', columns.Select(column => AsOneWord(column.Name))),
        ];

        AtomicFile.Write(path, stream =>
        {
            using var writer = new StreamWriter(stream) { NewLine = "\n" };
            foreach (string line in notes.SelectMany(note => note.ReplaceLineEndings("\n").Split('\n')))
                writer.WriteLine($"# {string.Concat(line.Select(letter => char.IsControl(letter) ? ' ' : letter))}".TrimEnd());
            for (int bin = 0; bin < layout.Bins; bin++)
                writer.WriteLine(string.Join(' ', columns.Select(column => Format(column.Values[bin]))));
        });
    }

    /// <summary>The first line, after its "# ".</summary>
    public static string Title(string statistic, long count) =>
        $"{statistic}, from {count} realisation{(count == 1 ? "" : "s")}. error is the standard error of the mean.";

    private static string AsOneWord(string name) => string.Concat(name.Select(letter => char.IsWhiteSpace(letter) ? '_' : letter));

    public static string Format(double value) => value switch
    {
        double.NaN => "nan",
        double.PositiveInfinity => "inf",
        double.NegativeInfinity => "-inf",
        _ when double.IsInteger(value) && Math.Abs(value) <= LargestExactInteger => value.ToString("F0", CultureInfo.InvariantCulture),
        _ => value.ToString("R", CultureInfo.InvariantCulture).Replace('E', 'e'),
    };
}
