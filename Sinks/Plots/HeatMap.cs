using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;

namespace CovFlow.Sinks;

/// <summary>A matrix or an image with axes and a colour bar, as SVG. NaN is left white.</summary>
internal static class HeatMap
{
    /// <summary>Larger matrices are averaged in blocks, which keeps a page small.</summary>
    private const int MostCells = 360;

    /// <summary>A palette's colours. The next index is white.</summary>
    private const int Shades = 255;

    private static readonly ChartAxis Correlation = new("correlation", Minimum: -1, Maximum: 1);

    private static readonly OxyPalette Diverging =
        OxyPalette.Interpolate(Shades, [.. ((string[])["#053061", "#4393C3", "#F7F7F7", "#D6604D", "#67001F"]).Select(OxyColor.Parse)]);

    /// <param name="correlation">Called with j ≤ i, so that a large matrix need not be copied.</param>
    public static string OfCorrelation(string title, MatrixAxis side, Func<int, int, double> correlation)
    {
        int block = BlockFor(side.Rows), cells = side.Rows / block;
        double[,] means = new double[cells, cells];
        for (int x = 0; x < cells; x++)
        {
            for (int y = 0; y <= x; y++)
                means[x, y] = means[y, x] = BlockMean(x, y, block, (i, j) => correlation(Math.Max(i, j), Math.Min(i, j)));
        }

        PlotModel model = Chart.NewModel(title);
        model.Axes.Add(side.Create(AxisPosition.Bottom, cells * block));
        model.Axes.Add(side.Create(AxisPosition.Left, cells * block));
        Paint(model, Correlation, means, Diverging);
        foreach (double edge in side.BlockStarts.Select(row => row - 0.5))
        {
            model.Annotations.Add(Divider(LineAnnotationType.Vertical, edge));
            model.Annotations.Add(Divider(LineAnnotationType.Horizontal, edge));
        }

        return ToSvg(model, isWide: false);
    }

    /// <param name="values">By the horizontal index, and then the vertical one, upwards.</param>
    public static string Of(string title, ChartAxis horizontal, ChartAxis vertical, ChartAxis colour, double[,] values)
    {
        PlotModel model = Chart.NewModel(title);
        model.Axes.Add(Chart.NewAxis(horizontal, AxisPosition.Bottom));
        model.Axes.Add(Chart.NewAxis(vertical, AxisPosition.Left));
        Paint(model, colour, values, OxyPalettes.Viridis(Shades));
        return ToSvg(model, isWide: values.GetLength(0) > 1.5 * values.GetLength(1));
    }

    /// <summary>Adds the colour bar, and the values as an image that fills the plot.</summary>
    private static void Paint(PlotModel model, ChartAxis colour, double[,] values, OxyPalette palette)
    {
        model.Axes.Add(
            new LinearColorAxis
            {
                Position = AxisPosition.Right,
                Title = colour.Label,
                Minimum = colour.Minimum,
                Maximum = colour.Maximum,
                Palette = palette,
                RenderAsImage = true,
                AxisTitleDistance = 10,
            });

        int block = BlockFor(Math.Max(values.GetLength(0), values.GetLength(1)));
        int width = values.GetLength(0) / block, height = values.GetLength(1) / block;
        PlotLength middle = new(0.5, PlotLengthUnit.RelativeToPlotArea), whole = new(1, PlotLengthUnit.RelativeToPlotArea);
        model.Annotations.Add(
            new ImageAnnotation
            {
                ImageSource = new OxyImage(IndexedPng.Encode(width, height, Shade, palette.Colors.Append(OxyColors.White))),
                X = middle,
                Y = middle,
                Width = whole,
                Height = whole,
                Interpolate = false,
            });

        byte Shade(int column, int rowFromTop)
        {
            double mean = BlockMean(column, height - 1 - rowFromTop, block, (i, j) => values[i, j]);
            double shade = Shades * (mean - colour.Minimum) / (colour.Maximum - colour.Minimum);
            return (byte)(double.IsNaN(mean) ? Shades : Math.Clamp(shade, 0, Shades - 1));
        }
    }

    private static LineAnnotation Divider(LineAnnotationType type, double place) =>
        new() { Type = type, X = place, Y = place, Color = OxyColors.Gray, LineStyle = LineStyle.Solid, MinimumSegmentLength = 1000 };

    private static string ToSvg(PlotModel model, bool isWide)
    {
        var (width, height) = isWide ? (600, 320) : (480, 400);
        return Svg.Of(model, width, height).Replace("<image ", "<image style=\"image-rendering:pixelated\" ", StringComparison.Ordinal);
    }

    private static int BlockFor(int cells) => (cells + MostCells - 1) / MostCells;

    private static double BlockMean(int x, int y, int block, Func<int, int, double> value)
    {
        double sum = 0;
        for (int i = x * block; i < (x + 1) * block; i++)
        {
            for (int j = y * block; j < (y + 1) * block; j++)
                sum += value(i, j);
        }

        return sum / (block * block);
    }
}
