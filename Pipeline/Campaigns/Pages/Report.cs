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
            {Opening.Of(view)}
            {Panels.Progress(view)}
            {Panels.Results(view)}
            {FitPanels.All(view.Run["model"])}
            {SurveyPanels.All(folder)}
            <h2>What was read and assumed</h2>
            <div class="notes-and-picture"><div>{Panels.Notes(view)}</div>{PreviewPanel.Of(view.Run["settings"], folder)}</div>
            {Panels.Listing("Settings", WithoutUnused(view))}
            {Panels.Listing("Solver and model", WithoutFits(view))}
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
}
