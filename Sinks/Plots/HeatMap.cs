using System.Buffers.Binary;
using System.IO.Compression;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;

namespace CovFlow.Sinks;

/// <summary>A matrix or an image with axes and a colour bar, as SVG. NaN is left white.</summary>
internal static class HeatMap
{
    /// <summary>Larger matrices are averaged in blocks, which keeps a page small.</summary>
    private const int MostCells = 360;

    private static readonly OxyPalette Diverging =
        OxyPalette.Interpolate(255, [.. ((string[])["#053061", "#4393C3", "#F7F7F7", "#D6604D", "#67001F"]).Select(OxyColor.Parse)]);

    public static string OfCorrelation(string title, string label, double first, double last, double[,] correlation) =>
        Of(title, new(label, Minimum: first, Maximum: last), new(label, Minimum: first, Maximum: last),
            new("correlation", Minimum: -1, Maximum: 1), correlation, Diverging);

    /// <summary>By the number of the bin, for a matrix that may be too large to copy.</summary>
    /// <param name="correlation">Called with j ≤ i.</param>
    public static string OfCorrelation(string title, string label, int bins, Func<int, int, double> correlation)
    {
        int block = BlockFor(bins);
        double[,] means = new double[bins / block, bins / block];
        for (int x = 0; x < bins / block; x++)
        {
            for (int y = 0; y <= x; y++)
                means[x, y] = means[y, x] = BlockMean(x, y, block, (i, j) => correlation(Math.Max(i, j), Math.Min(i, j)));
        }

        return OfCorrelation(title, label, -0.5, bins - 0.5, means);
    }

    /// <param name="values">By the horizontal index, and then the vertical one, upwards.</param>
    public static string Of(
        string title, ChartAxis horizontal, ChartAxis vertical, ChartAxis colour, double[,] values, OxyPalette? palette = null)
    {
        palette ??= OxyPalettes.Viridis(255);
        PlotModel model = Chart.NewModel(title);
        model.Axes.Add(Chart.NewAxis(horizontal, AxisPosition.Bottom));
        model.Axes.Add(Chart.NewAxis(vertical, AxisPosition.Left));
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
        byte[] rows = new byte[(width + 1) * height];
        for (int y = 0; y < height; y++)
        {
            // A PNG runs from the top, and each row starts with its filter's number, 0.
            Span<byte> row = rows.AsSpan(((height - 1 - y) * (width + 1)) + 1, width);
            for (int x = 0; x < width; x++)
            {
                double mean = BlockMean(x, y, block, (i, j) => values[i, j]);
                double shade = 255 * (mean - colour.Minimum) / (colour.Maximum - colour.Minimum);
                row[x] = (byte)(double.IsNaN(mean) ? 255 : Math.Clamp(shade, 0, 254));
            }
        }

        PlotLength middle = new(0.5, PlotLengthUnit.RelativeToPlotArea), whole = new(1, PlotLengthUnit.RelativeToPlotArea);
        model.Annotations.Add(
            new ImageAnnotation
            {
                ImageSource = new OxyImage(Png(width, height, rows, palette)),
                X = middle,
                Y = middle,
                Width = whole,
                Height = whole,
                Interpolate = false,
            });
        return Svg.Of(model, width > 1.5 * height ? 600 : 480, width > 1.5 * height ? 320 : 400)
            .Replace("<image ", "<image style=\"image-rendering:pixelated\" ", StringComparison.Ordinal);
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

    /// <summary>An indexed PNG. OxyPlot's own encoder does not compress, and would make it twenty times the size.</summary>
    private static byte[] Png(int width, int height, byte[] rows, OxyPalette palette)
    {
        using MemoryStream png = new(), packed = new();
        using (var zlib = new ZLibStream(packed, CompressionLevel.SmallestSize, leaveOpen: true))
            zlib.Write(rows);
        png.Write([0x89, .. "PNG\r\n\u001A\n"u8]);
        Chunk([.. "IHDR"u8, .. BigEndian((uint)width), .. BigEndian((uint)height), 8, 3, 0, 0, 0]);
        Chunk([.. "PLTE"u8, .. palette.Colors.Append(OxyColors.White).SelectMany(colour => (byte[])[colour.R, colour.G, colour.B])]);
        Chunk([.. "IDAT"u8, .. packed.ToArray()]);
        Chunk([.. "IEND"u8]);
        return png.ToArray();

        void Chunk(byte[] body) =>
            png.Write([.. BigEndian((uint)body.Length - 4), .. body, .. BigEndian(System.IO.Hashing.Crc32.HashToUInt32(body))]);

        static byte[] BigEndian(uint value)
        {
            byte[] bytes = new byte[sizeof(uint)];
            BinaryPrimitives.WriteUInt32BigEndian(bytes, value);
            return bytes;
        }
    }
}
