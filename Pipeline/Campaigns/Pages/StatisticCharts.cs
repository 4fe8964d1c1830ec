using OxyPlot.Legends;

namespace CovFlow.Campaigns;

/// <summary>The plots of one statistic's estimate, each as SVG.</summary>
internal sealed class StatisticCharts
{
    /// <summary>As many as there are colours. Further curves, as of many redshift bins, are in the summary.</summary>
    private const int MostCurves = 7;

    private static readonly ChartAxis Wavenumber = new("k [h/Mpc]", IsLogarithmic: true);

    private readonly StatisticEstimate estimate;
    private readonly IReadOnlyDictionary<string, IReadOnlyList<double>> columns;
    private readonly ChartAxis horizontal, vertical;
    private readonly double[] x, mean, expected;
    private readonly (string? Label, Range Bins)[] curves;

    public StatisticCharts(StatisticEstimate estimate)
    {
        (this.estimate, columns) = (estimate, estimate.Columns);
        double[] first = estimate.Layout!.Coordinates[0].Values,
            number = [.. Enumerable.Range(0, estimate.Bins).Select(bin => (double)bin)];
        (x, horizontal, vertical) = estimate.Name switch
        {
            FieldPower.Key or CataloguePower.Key => (first, Wavenumber, new ChartAxis("P(k) [(Mpc/h)³]", IsLogarithmic: true)),
            Multipoles.Key or SurveyPower.Key => ([.. columns["k"]], Wavenumber, new("P_{ℓ}(k) [(Mpc/h)³]")),
            CorrelationFunction.Key => ([.. columns["r"]], new("r [Mpc/h]"), new("ξ_{ℓ}(r)")),
            AngularPower.Key => ([.. columns["ell"]], new("multipole ℓ"), new("C_{ℓ} [sr]", IsLogarithmic: true)),
            Bispectrum.Key => (number, new("triangle: row of the summary"), new("B [(Mpc/h)⁶]", IsLogarithmic: true)),
            Histogram.Key => (first, new("δ"), new("probability density", IsLogarithmic: true)),
            JointStatistic.Name => (number, new("row of the summary"), new("")),
            _ => (first, new(estimate.Layout.Coordinates[0].Name), new("value")),
        };
        (mean, expected) = ([.. estimate.Mean], [.. columns["expected"]]);
        int[] starts = [.. Enumerable.Range(0, x.Length).Where(bin => bin == 0 || x[bin] <= x[bin - 1]), x.Length];
        (string? Label, Range Bins)[] all = [.. starts.Zip(starts.Skip(1), (start, end) => (starts.Length > 2 ? LabelOf(start) : null, start..end))];

        // Where the curves of several tracers do not all fit, every pair's monopole comes before any higher multipole.
        bool ranksByEll = all.Length > MostCurves && (estimate.Name is Multipoles.Key or SurveyPower.Key or CorrelationFunction.Key);
        curves = [.. all.OrderBy(curve => ranksByEll ? columns["ell"][curve.Bins.Start] : 0).Take(MostCurves)];
    }

    public IEnumerable<string> All()
    {
        bool isJoint = estimate.Name == JointStatistic.Name, hasErrors = estimate.Convergence is [.., { Worst: > 0 }];
        if (!isJoint)
            yield return Mean();
        if (!hasErrors)
            yield break;
        if (!isJoint && expected.Any(double.IsFinite))
            yield return Residuals();
        if (!isJoint)
            yield return Variance();
        yield return Convergence();
        yield return HeatMap.OfCorrelation("Correlation matrix", "bin: row of the summary", estimate.Bins, estimate.CorrelationOf);
    }

    private string? LabelOf(int bin) => columns.TryGetValue(TracerBlocks.FirstColumn, out var a)
        ? $"tracers {a[bin]} × {columns[TracerBlocks.SecondColumn][bin]}{(PartOf(bin) is { } part ? $", {part}" : "")}"
        : PartOf(bin);

    private string? PartOf(int bin) => columns.TryGetValue("bin_a", out var a) ? $"z bins {a[bin]} × {columns["bin_b"][bin]}"
        : columns.TryGetValue("ell", out var ell) ? $"ℓ = {ell[bin]}" : null;

    private string Mean() => estimate.Name == CorrelationFunction.Key
        ? Plot("Mean", new("r² ξ_{ℓ}(r) [(Mpc/h)²]"), TimesSquare(mean), TimesSquare(expected), "expected")
        : Plot("Mean", Fitting(vertical, mean), mean, expected, "expected");

    private double[] TimesSquare(double[] values) => [.. values.Zip(x, (value, r) => value * r * r)];

    private string Residuals()
    {
        double[] pulls = [.. mean.Select((value, bin) => (value - expected[bin]) / estimate.Error[bin])];
        double reach = Math.Ceiling(Math.Max(4, 1.1 * pulls.Where(double.IsFinite).DefaultIfEmpty().Max(Math.Abs)));
        var chart = new Chart("Residuals", horizontal, new("(mean − expected) / error", Minimum: -reach, Maximum: reach));
        double[] ends = [x.Min(), x.Max()];
        chart.Band("± 2 errors", ends, [0, 0], [2, 2], 5);
        foreach (var (colour, (_, bins)) in curves.Index())
            chart.Points(null, x[bins], pulls[bins], colour);
        return chart.ToSvg();
    }

    private string Variance()
    {
        string unit = vertical.Label.IndexOf('[', StringComparison.Ordinal) is >= 0 and var at ? $" {vertical.Label[at..]}²" : "";
        double[] gaussian = [.. columns.GetValueOrDefault("variance_gaussian") ?? Column.Unknown("", x.Length).Values];
        return Plot("Variance", new($"variance{unit}", IsLogarithmic: true), [.. estimate.Variance], gaussian, "Gaussian");
    }

    private string Convergence()
    {
        double[] counts = [.. estimate.Convergence.Select(point => (double)point.Realisations)];
        double drawsARealisation = (double)estimate.IndependentDraws / estimate.Count;
        return new Chart("Convergence", new("realisations", IsLogarithmic: true), new("error of a variance [%]", IsLogarithmic: true),
            LegendPosition.BottomLeft)
            .Line("jackknife, worst bin", counts, [.. estimate.Convergence.Select(point => 100 * point.Worst)], 1)
            .Line("jackknife, median", counts, [.. estimate.Convergence.Select(point => 100 * point.Median)], 0)
            .Line("Wishart", counts, [.. counts.Select(count => 100 * Math.Sqrt(2 / ((count * drawsARealisation) - 1)))], 6, dashed: true)
            .ToSvg();
    }

    private string Plot(string title, ChartAxis axis, double[] measured, double[] model, string modelLabel)
    {
        var chart = new Chart(title, horizontal, axis, axis.IsLogarithmic ? LegendPosition.BottomLeft : LegendPosition.TopRight);
        foreach (var (colour, (label, bins)) in curves.Index())
        {
            if (model.Any(double.IsFinite))
                chart.Line(colour == 0 ? modelLabel : null, x[bins], model[bins], curves.Length == 1 ? 1 : colour);
            chart.Points(label ?? "measured", x[bins], measured[bins], colour);
        }

        return chart.ToSvg();
    }

    /// <summary>A logarithmic axis would hide the bins that are not positive, so it is kept only if they are few.</summary>
    private static ChartAxis Fitting(ChartAxis axis, double[] values) =>
        values.Count(value => value < 0) > values.Length / 10 || !values.Any(value => value > 0)
            ? axis with { IsLogarithmic = false }
            : axis;
}
