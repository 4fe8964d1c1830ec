using System.Text.Json.Nodes;

namespace CovFlow.Campaigns;

/// <summary>What a measurement writes in its folder.</summary>
internal static class MeasurementFiles
{
    /// <summary>What only some measurements of a statistic have. Those of an earlier one must not stay beside a new summary.</summary>
    private static readonly string[] OptionalArrays =
    [
        SurveyLayout.MatrixName, SurveyLayout.WavenumbersName, SurveyLayout.EdgesName, SurveyLayout.RedshiftName,
        RedshiftDistributions.Name, RedshiftDistributions.EdgesName, RedshiftDistributions.DensityName,
        BandWindows.Name, BandWindows.IndexName,
    ];

    public static void Write(string folder, IReadOnlyList<StatisticLayout> layouts, RealisationResult result, JsonObject run)
    {
        foreach (StatisticLayout layout in layouts)
        {
            ReadOnlySpan<double> values = result.Values[layout.Name].Span;
            var accumulator = new CovarianceAccumulator(layout.Bins);
            accumulator.Add(values);
            RemoveOptionalArrays(Path.Combine(folder, layout.Name));
            ResultWriter.WriteSummary(folder, layout, accumulator.Snapshot(layout.Name));
            NpyWriter.Write(Path.Combine(folder, layout.Name, "samples.npy"), values, 1, layout.Bins);
        }

        RunFile.Write(folder, run);
    }

    /// <summary>The contents of run.json.</summary>
    public static JsonObject Describe(
        Measurement request, IReadOnlyList<StatisticLayout> layouts, RealisationResult result, double? hubbleRate,
        List<CampaignMessage> messages)
    {
        string? other = request.With;
        var settings = new JsonObject
        {
            ["file"] = Path.GetFullPath(request.File),
            ["with"] = other is null ? null : Path.GetFullPath(other),
            ["box"] = request.Box,
            ["statistics"] = new JsonArray([.. layouts.Select(layout => JsonValue.Create(layout.Name))]),
        };
        if (request.BoxSides is { } sides)
            settings["box_sides"] = new JsonArray([.. sides.Select(side => JsonValue.Create(side))]);
        if (request.Grid is { } grid)
            settings["grid"] = FlatSettings.JsonOfSection(grid);
        if (request.Bins is { } bins)
            settings["bins"] = FlatSettings.JsonOfSection(bins);
        if (hubbleRate is not null)
            settings["hubble_rate"] = hubbleRate;
        JsonObject run = RunFile.Describe(RunState.Measured, messages);
        run["settings"] = settings;
        run["input_hashes"] =
            new JsonObject { ["file"] = InputHash.Of(request.File), ["with"] = other is null ? null : InputHash.Of(other) };
        run["counts"] = new JsonObject { ["objects"] = result.Objects };
        return run;
    }

    private static void RemoveOptionalArrays(string statisticFolder)
    {
        foreach (string path in OptionalArrays.Select(name => MatrixFiles.PathOf(statisticFolder, name)).Where(File.Exists))
            File.Delete(path);
    }
}
