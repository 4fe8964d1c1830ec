using System.Text.RegularExpressions;
using OxyPlot;

namespace CovFlow.Sinks;

internal static partial class Svg
{
    /// <summary>Renders a plot as an element that scales with its container, and whose ids cannot clash with another plot's in one page.</summary>
    public static string Of(PlotModel model, int width, int height)
    {
        string svg = SvgExporter.ExportToString(model, width, height, isDocument: false, useVerticalTextAlignmentWorkaround: true);
        svg = Coordinates().Replace(svg[svg.IndexOf("<svg", StringComparison.Ordinal)..], list => BeyondATenth().Replace(list.Value, ""));
        string prefix = Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(System.Text.Encoding.UTF8.GetBytes(svg)))[..8];
        return ClipIds().Replace(svg, $"$1c{prefix}-").Insert("<svg".Length, $" viewBox=\"0 0 {width} {height}\"");
    }

    [GeneratedRegex(@" (points|cx|cy)=""[-0-9., ]*""")]
    private static partial Regex Coordinates();

    [GeneratedRegex(@"(?<=\.[0-9])[0-9]+")]
    private static partial Regex BeyondATenth();

    [GeneratedRegex(@"(id=""|url\(#)clipPath")]
    private static partial Regex ClipIds();
}
