using System.Text;
using System.Text.Json.Nodes;

namespace CovFlow.Campaigns;

/// <summary>report.html: a campaign on one page that needs no other file.</summary>
internal static class Report
{
    public const string FileName = "report.html";

    /// <returns>The path that was written.</returns>
    public static string Write(CampaignView view, string folder, string? path = null)
    {
        if (view.Estimates.Count == 0)
            throw new InputException($"{folder} has no {Ledger.FileName}, so there is nothing to report. Run the campaign first.");
        if (!view.Estimates.All(estimate => estimate.HasMatrix))
            view = CampaignView.Read(folder, mostBinsWithMatrix: int.MaxValue);
        string page = Html.Page(view.Title, Html.Of($"""
            {Panels.Progress(view)}
            <div class="opening"><div>{Panels.Notes(view)}{Panels.Listing("Model", WithoutFits(view))}</div>{Preview(view, folder)}</div>
            {SurveyPanels.All(folder)}
            {FitPanels.All(view.Run["model"])}
            {Panels.Results(view)}
            {Panels.Listing("Settings", WithoutUnused(view))}
            {Panels.Listing("Seconds spent in the last run", view.Run["seconds"])}
            <footer>CovFlow {view.Run["version"]?.ToString()}</footer>
            """));
        path ??= Path.Combine(folder, FileName);
        AtomicFile.Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(page)));
        return path;
    }

    private static JsonObject? WithoutFits(CampaignView view)
    {
        var model = view.Run["model"]?.DeepClone() as JsonObject;
        model?.Remove(FitPanels.Key);
        return model;
    }

    /// <summary>The settings, less the sections of statistics that were not measured.</summary>
    private static JsonObject? WithoutUnused(CampaignView view)
    {
        var settings = view.Run["settings"]?.DeepClone() as JsonObject;
        IEnumerable<string> used = view.Status.Statistics.Concat(view.Run["settings"]?["light_cone"] is null ? [CataloguePower.Key] : []);
        foreach (string name in StatisticRegistry.Names.Except(used))
            settings?.Remove(name);
        return settings;
    }

    private static Html Preview(CampaignView view, string folder)
    {
        if (KeptFolders.ReadPreview(folder) is not { } values)
            return Html.Empty;
        if (values.GetLength(0) != values.GetLength(1))
        {
            ChartAxis ascension = new("right ascension [deg]", false, 0, 360), declination = new("declination [deg]", false, -90, 90);
            return Panels.Figure(HeatMap.Of("The sky of realisation 0", ascension, declination, Scale("objects [deg⁻²]", values), values));
        }

        bool logarithmic = values.Cast<double>().Min() > -1;
        for (int i = 0, side = values.GetLength(0); logarithmic && i < values.Length; i++)
            values[i / side, i % side] = Math.Log10(1 + values[i / side, i % side]);
        double box = (double?)view.Run["settings"]?["grid"]?["box"] ?? 1;
        ChartAxis colour = Scale(logarithmic ? "log_{10}(1 + δ)" : "δ", values);
        return Panels.Figure(
            HeatMap.Of("A slice of realisation 0", new("x [Mpc/h]", false, 0, box), new("y [Mpc/h]", false, 0, box), colour, values));
    }

    /// <summary>The rarest values are left to saturate, or they would take all the contrast.</summary>
    private static ChartAxis Scale(string label, double[,] values)
    {
        double[] sorted = [.. values.Cast<double>().Order()];
        double low = sorted[sorted.Length / 200], high = sorted[^(1 + (sorted.Length / 500))];
        return new(label, Minimum: low, Maximum: high > low ? high : low + 1);
    }
}
