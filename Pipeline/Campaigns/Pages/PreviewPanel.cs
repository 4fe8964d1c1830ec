using System.Text.Json.Nodes;

namespace CovFlow.Campaigns;

/// <summary>The report's picture of realisation 0: a cone's sky, or a slice of a box.</summary>
internal static class PreviewPanel
{
    public static Html Of(JsonNode? settings, string folder)
    {
        if (KeptFolders.ReadPreview(folder) is not { } values)
            return Html.Empty;
        return Panels.Figure(settings?["light_cone"] is null ? Slice(settings, values) : Sky(values));
    }

    private static string Sky(double[,] density)
    {
        ChartAxis ascension = new("right ascension [deg]", false, 0, 360), declination = new("declination [deg]", false, -90, 90);
        return HeatMap.Of("The sky of realisation 0", ascension, declination, Scale("objects [deg⁻²]", density), density);
    }

    private static string Slice(JsonNode? settings, double[,] values)
    {
        bool logarithmic = values.Cast<double>().Min() > -1;
        if (logarithmic)
            TakeLogarithms(values);
        ChartAxis colour = Scale(logarithmic ? "log_{10}(1 + δ)" : "δ", values);
        return HeatMap.Of("A slice of realisation 0", Side("x", 0), Side("y", 1), colour, values);

        ChartAxis Side(string name, int axis) => GridSettingsIn.Side(settings, axis) is > 0 and var length
            ? new($"{name} [Mpc/h]", false, 0, length)
            : new($"{name} [box]", false, 0, 1);
    }

    private static void TakeLogarithms(double[,] contrast)
    {
        for (int x = 0; x < contrast.GetLength(0); x++)
        {
            for (int y = 0; y < contrast.GetLength(1); y++)
                contrast[x, y] = Math.Log10(1 + contrast[x, y]);
        }
    }

    /// <summary>The rarest values are left to saturate, or they would take all the contrast.</summary>
    private static ChartAxis Scale(string label, double[,] values)
    {
        double[] sorted = [.. values.Cast<double>().Order()];
        double low = sorted[sorted.Length / 200], high = sorted[^(1 + (sorted.Length / 500))];
        return new(label, Minimum: low, Maximum: high > low ? high : low + 1);
    }
}
