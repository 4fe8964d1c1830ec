using OxyPlot.Axes;

namespace CovFlow.Sinks;

/// <summary>The side of a matrix, which runs over its rows but is labelled with what they stand for.</summary>
/// <param name="Ticks">The text at each labelled row. A row may be a fraction.</param>
/// <param name="BlockStarts">The rows at which a new multipole, pair of tracers or statistic begins.</param>
internal sealed record MatrixAxis(string Label, int Rows, IReadOnlyDictionary<double, string> Ticks, IReadOnlyList<int> BlockStarts)
{
    /// <summary>Longer labels are names, and are turned to run along the vertical axis.</summary>
    private const int LongestNumber = 7;

    public Axis Create(AxisPosition position, int rowsShown) => new LabelledRows([.. Ticks.Keys])
    {
        Title = Label,
        Position = position,
        Minimum = -0.5,
        Maximum = rowsShown - 0.5,
        AxisTitleDistance = position == AxisPosition.Left ? 14 : 6,
        Angle = position == AxisPosition.Left && Ticks.Values.Any(text => text.Length > LongestNumber) ? -90 : 0,
        LabelFormatter = row => Ticks.GetValueOrDefault(row, ""),
    };

    private sealed class LabelledRows(double[] rows) : LinearAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues) =>
            (majorLabelValues, majorTickValues, minorTickValues) = (rows, rows, []);
    }
}
