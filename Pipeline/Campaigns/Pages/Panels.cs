using System.Text.Json.Nodes;
using static System.Globalization.CultureInfo;

namespace CovFlow.Campaigns;

/// <summary>The parts that the live page and the report are made of.</summary>
internal static class Panels
{
    public static Html Progress(CampaignView view)
    {
        CampaignStatus status = view.Status;
        bool running = status.State == RunState.Running;
        Html left = running && status.TimeLeft is { } time ? Tile("time left", Durations.InWords(time)) : Html.Empty;
        return Html.Of($"""
            <div class="tiles">
            <div><small>state</small><b id="state" class="{RunFile.NameOf(status.State)}">{RunFile.NameOf(status.State)}</b></div>
            <div><small>realisations</small><b><span id="completed">{status.Completed}</span> of {status.Total}</b></div>
            {(status.Rate > 0 ? Tile("rate", Durations.OfRate(status.Rate)) : Html.Empty)}{left}
            </div>
            {(running ? Bar(view) : Html.Empty)}
            """);
    }

    public static Html Warnings(CampaignView view) => Html.Of($"""
        {(view.Status.Error is { } error ? Html.Of($"""<p class="error">{error}</p>""") : Html.Empty)}
        {view.Status.Warnings.Select(warning => Html.Of($"""<p class="warning">{warning}</p>"""))}
        """);

    private static Html Bar(CampaignView view) => view.SetUp is { } now
        ? Html.Of($"""<p id="set-up">Setting up: {now.Task}, {(int)(100 * now.Share)}%</p><progress value="{now.Share:F3}"></progress>""")
        : Html.Of($"""<progress value="{view.Status.Completed}" max="{view.Status.Total}"></progress>""");

    public static Html Graph(CampaignView view) => Html.Of($"""
        <ol class="graph">{view.Blocks.Select(block => Html.Of($"""
            <li><b>{block.Name}</b><meter value="{block.Load:F3}" max="{Math.Max(1e-3, view.Blocks.Sum(each => each.Load)):F3}"></meter>
            <small>load {block.Load:F2}<br>{block.Active} working, {block.Queued} queued</small></li>
            """))}</ol>
        """);

    public static Html Results(CampaignView view) =>
        Html.Join(view.Estimates.Where(estimate => estimate.Count > 0).Select(estimate => Statistic(view, estimate)));

    public static Html Figure(string svg) => Html.Of($"<figure>{new Html(svg)}</figure>");

    public static Html Notes(CampaignView view) => Html.Join(RunFile.Strings(view.Run["notes"]).Select(note => Html.Of($"<p>{note}</p>")));

    /// <summary>A section of run.json as a list of dotted keys.</summary>
    public static Html Listing(string title, JsonNode? section) => section is null ? Html.Empty : Html.Of($"""
        <h2>{title}</h2>
        <dl>{Leaves("", section).Select(leaf => Html.Of($"<div><dt>{leaf.Key}</dt><dd>{leaf.Value}</dd></div>"))}</dl>
        """);

    private static Html Statistic(CampaignView view, StatisticEstimate estimate) => Html.Of($"""
        <section class="statistic">
        <h2>{estimate.Name}</h2>
        <p class="notes">{string.Join(' ', estimate.Layout?.Notes ?? [])}</p>
        {Convergence(view.ConvergenceOf(estimate))}
        <div class="figures">{new StatisticCharts(estimate, view.Status.Statistics).All().Select(Figure)}</div>
        </section>
        """);

    private static Html Convergence(ConvergenceFigures figures)
    {
        string fitting = $"{figures.Parameters} parameter{(figures.Parameters == 1 ? "" : "s")}";
        (string Label, double? Value, string Format)[] tiles =
        [
            ("bins", figures.Bins, "0"),
            ("error of a variance: median", figures.MedianError, "0.0%"),
            ("worst", figures.WorstError, "0.0%"),
            ("if Gaussian", figures.WishartError, "0.0%"),
            ("Hartlap factor", figures.Hartlap, "0.000"),
            ($"Dodelson–Schneider, {fitting}", figures.DodelsonSchneider, "0.000"),
            ("Percival", figures.Percival, "0.000"),
        ];
        IEnumerable<Html> shown = tiles.Select(tile => Tile(tile.Label, tile.Value?.ToString(tile.Format, InvariantCulture) ?? "–"));
        return Html.Of($"""<div class="tiles small">{shown}</div>""");
    }

    public static Html Tile(string label, string value) => Html.Of($"<div><small>{label}</small><b>{value}</b></div>");

    private static IEnumerable<(string Key, string Value)> Leaves(string key, JsonNode? node) => node switch
    {
        JsonObject members => members.SelectMany(member => Leaves(SettingProperty.KeyOf(key, member.Key), member.Value)),
        JsonArray items => [(key, string.Join(", ", items.Select(TextOf)))],
        null => [],
        _ => [(key, TextOf(node))],
    };

    private static string TextOf(JsonNode? node) =>
        node is JsonValue value && value.TryGetValue(out double number) && !double.IsInteger(number)
            ? number.ToString("G6", InvariantCulture)
            : $"{node}";
}
