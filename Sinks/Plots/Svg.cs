using System.Text.RegularExpressions;
using OxyPlot;

namespace CovFlow.Sinks;

internal static partial class Svg
{
    /// <summary>
    /// Renders a plot as an element that scales with its container, and whose ids cannot clash with another plot's in one page.
    /// </summary>
    public static string Of(PlotModel model, int width, int height)
    {
        string svg = SvgExporter.ExportToString(
            model, width, height, isDocument: false, new TextMeasurer(), useVerticalTextAlignmentWorkaround: true);
        svg = Coordinates().Replace(svg[svg.IndexOf("<svg", StringComparison.Ordinal)..], list => BeyondATenth().Replace(list.Value, ""));
        string prefix =
            Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(System.Text.Encoding.UTF8.GetBytes(svg)))[..8];
        return ClipIds().Replace(svg, $"$1c{prefix}-").Insert("<svg".Length, $" viewBox=\"0 0 {width} {height}\"");
    }

    [GeneratedRegex(@" (points|cx|cy)=""[-0-9., ]*""")]
    private static partial Regex Coordinates();

    [GeneratedRegex(@"(?<=\.[0-9])[0-9]+")]
    private static partial Regex BeyondATenth();

    [GeneratedRegex(@"(id=""|url\(#)clipPath")]
    private static partial Regex ClipIds();

    /// <summary>About the size of text in Helvetica. OxyPlot's own guess is short, so labels collide and legends are clipped.</summary>
#pragma warning disable CS0618 // It is the one context that OxyPlot.Core can measure with, and is obsolete only for making PDFs.
    private sealed class TextMeasurer() : PdfRenderContext(1, 1, OxyColors.White)
#pragma warning restore CS0618
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(fontSize * text.Sum(WidthOf), 1.2 * fontSize);

        private static double WidthOf(char letter)
        {
            const string Narrow = "fijlrt .,:;()[]/|";
            if (Narrow.Contains(letter, StringComparison.Ordinal))
                return 0.3;
            return char.IsUpper(letter) || letter is 'm' or 'w' ? 0.78 : 0.58;
        }
    }
}
