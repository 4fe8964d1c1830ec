using OxyPlot.Legends;
using static System.Globalization.CultureInfo;

namespace CovFlow.Campaigns;

/// <summary>The plots of one statistic's estimate, each as SVG.</summary>
internal sealed class StatisticCharts
{
    /// <summary>As many as there are colours. Further curves, as of many redshift bins, are in the summary.</summary>
    private const int MostCurves = 7;

    private static readonly ChartAxis Wavenumber = new("k [h/Mpc]", IsLogarithmic: true);

    private readonly StatisticEstimate estimate;
    private readonly IReadOnlyList<string> statisticNames;
    private readonly IReadOnlyDictionary<string, IReadOnlyList<double>> columns;
    private readonly ChartAxis horizontal, vertical;
    private readonly double[] x, mean, expected;
    private readonly (string? Label, Range Bins)[] curves;

    /// <param name="statisticNames">The campaign's statistics, which name the blocks of their join.</param>
    public StatisticCharts(StatisticEstimate estimate, IReadOnlyList<string> statisticNames)
    {
        (this.estimate, this.statisticNames, columns) = (estimate, statisticNames, estimate.Columns);
        double[] first = estimate.Layout!.Coordinates[0].Values;
        double[] number = [.. Enumerable.Range(0, estimate.Bins).Select(bin => (double)bin)];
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
        int[] starts = [.. MatrixAxes.BlockStarts(x), x.Length];
        bool hasSeveral = starts.Length > 2;
        (string? Label, Range Bins)[] all = [.. starts.Zip(starts[1..], (start, end) => (hasSeveral ? LabelOf(start) : null, start..end))];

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
        yield return HeatMap.OfCorrelation("Correlation matrix", MatrixSide(), estimate.CorrelationOf);
    }

    private MatrixAxis MatrixSide()
    {
        if (estimate.Name == JointStatistic.Name)
        {
            double[] numbers = [.. columns["statistic"]];
            return MatrixAxes.Grouped("", numbers, row => statisticNames.ElementAtOrDefault((int)numbers[row]) ?? "");
        }

        if (estimate.Name == Bispectrum.Key)
            return BispectrumSide();
        return MatrixAxes.Rising($"{horizontal.Label}{BlockOrder()}", x);
    }

    /// <summary>Triangles are in order of the shell of k₁, whose mean varies a little within a shell.</summary>
    private MatrixAxis BispectrumSide()
    {
        double[] k = [.. columns["k1"]];
        double halfAShell = k.Min() / 2;
        double[] shells = new double[k.Length];
        for (int row = 1; row < k.Length; row++)
            shells[row] = shells[row - 1] + (Math.Abs(k[row] - k[row - 1]) > halfAShell ? 1 : 0);
        return MatrixAxes.Grouped("shortest side k₁ [h/Mpc]", shells, row => k[row].ToString("G2", InvariantCulture));
    }

    private string BlockOrder()
    {
        if (MatrixAxes.BlockStarts(x).Length == 1)
            return "";
        if (estimate.Name == AngularPower.Key)
            return ", for each pair of maps";
        bool hasPairs = columns.ContainsKey(TracerBlocks.FirstColumn);
        if (!columns.TryGetValue("ell", out var ell))
            return hasPairs ? ", for each pair of tracers" : "";
        return $", for ℓ = {string.Join(", ", ell.Distinct())}{(hasPairs ? " of each pair" : "")}";
    }

    private string? LabelOf(int bin)
    {
        string? part = PartOf(bin);
        if (!columns.TryGetValue(TracerBlocks.FirstColumn, out var first))
            return part;
        string pair = $"tracers {first[bin]} × {columns[TracerBlocks.SecondColumn][bin]}";
        return part is null ? pair : $"{pair}, {part}";
    }

    private string? PartOf(int bin)
    {
        if (columns.TryGetValue("bin_a", out var first))
            return $"z bins {first[bin]} × {columns["bin_b"][bin]}";
        return columns.TryGetValue("ell", out var ell) ? $"ℓ = {ell[bin]}" : null;
    }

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
