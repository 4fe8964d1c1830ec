using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace CovFlow.Sinks;

/// <param name="Label">With its unit.</param>
internal sealed record ChartAxis(string Label, bool IsLogarithmic = false, double Minimum = double.NaN, double Maximum = double.NaN);

/// <summary>A plot of lines, points and error bands, as SVG. Values that an axis cannot show are left out.</summary>
internal sealed class Chart
{
    /// <summary>Okabe and Ito's colours, which the colour-blind can tell apart.</summary>
    private static readonly OxyColor[] Palette =
        [.. ((string[])["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"]).Select(OxyColor.Parse)];

    private readonly PlotModel model;
    private readonly ChartAxis horizontal, vertical;

    public Chart(string title, ChartAxis horizontal, ChartAxis vertical, LegendPosition legend = LegendPosition.TopRight)
    {
        (this.horizontal, this.vertical) = (horizontal, vertical);
        model = NewModel(title);
        model.Axes.Add(NewAxis(horizontal, AxisPosition.Bottom));
        model.Axes.Add(NewAxis(vertical, AxisPosition.Left));
        model.Legends.Add(new Legend { LegendPosition = legend, LegendBackground = OxyColor.FromAColor(200, OxyColors.White) });
    }

    public static PlotModel NewModel(string title) => new()
    {
        Title = title,
        TitleFontSize = 14,
        DefaultFont = "Helvetica, Arial, sans-serif",
        Background = OxyColors.White,
        PlotAreaBorderColor = OxyColors.Gray,
        Padding = new OxyThickness(8, 8, 16, 8),
        Culture = System.Globalization.CultureInfo.InvariantCulture,
    };

    public static Axis NewAxis(ChartAxis axis, AxisPosition position)
    {
        Axis made = axis.IsLogarithmic ? new LogarithmicAxis() : new LinearAxis();
        (made.Title, made.Position, made.Minimum, made.Maximum) = (axis.Label, position, axis.Minimum, axis.Maximum);
        (made.MajorGridlineStyle, made.MajorGridlineColor, made.AxisTitleDistance) =
            (LineStyle.Solid, OxyColor.FromRgb(232, 232, 232), position == AxisPosition.Left ? 20 : 6);
        made.LabelFormatter = value => value.ToString(
            value == 0 || Math.Abs(value) is >= 1e-3 and < 1e5 ? "0.######" : "0.##e0", System.Globalization.CultureInfo.InvariantCulture);
        return made;
    }

    public Chart Line(string? label, IReadOnlyList<double> x, IReadOnlyList<double> y, int colour, bool dashed = false)
    {
        var line = new LineSeries
        {
            Title = label,
            Color = ColourOf(colour),
            StrokeThickness = 1.5,
            LineStyle = dashed ? LineStyle.Dash : LineStyle.Solid,
        };
        line.Points.AddRange(x.Zip(y, (a, b) => Shows(a, b) ? new DataPoint(a, b) : DataPoint.Undefined));
        model.Series.Add(line);
        return this;
    }

    public Chart Points(string? label, IReadOnlyList<double> x, IReadOnlyList<double> y, int colour)
    {
        var points = new ScatterSeries
        {
            Title = label,
            MarkerType = MarkerType.Circle,
            MarkerSize = x.Count > 200 ? 1.2 : 2.2,
            MarkerFill = ColourOf(colour),
        };
        points.Points.AddRange(
            x.Zip(y).Where(point => Shows(point.First, point.Second)).Select(point => new ScatterPoint(point.First, point.Second)));
        model.Series.Add(points);
        return this;
    }

    /// <summary>A shaded band of centre ± error.</summary>
    public Chart Band(string? label, IReadOnlyList<double> x, IReadOnlyList<double> centre, IReadOnlyList<double> error, int colour)
    {
        OxyColor shade = OxyColor.FromAColor(50, ColourOf(colour));
        var band = new AreaSeries { Title = label, Fill = shade, Color = shade, Color2 = shade, StrokeThickness = 0 };
        foreach (var (at, middle, width) in x.Zip(centre, error).Where(point => Shows(point.First, point.Second - point.Third)))
        {
            band.Points.Add(new DataPoint(at, middle + width));
            band.Points2.Add(new DataPoint(at, middle - width));
        }

        model.Series.Add(band);
        return this;
    }

    /// <summary>An svg element, which stands as a file or inside a page.</summary>
    public string ToSvg(int width = 480, int height = 340) => Svg.Of(model, width, height);

    private static OxyColor ColourOf(int number) => Palette[number % Palette.Length];

    private bool Shows(double x, double y) =>
        double.IsFinite(x + y) && (x > 0 || !horizontal.IsLogarithmic) && (y > 0 || !vertical.IsLogarithmic);
}
