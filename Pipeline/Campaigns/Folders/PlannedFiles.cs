using System.Text.Json.Nodes;

namespace CovFlow.Campaigns;

/// <summary>The predictions that <c>plan --out</c> puts in a folder, which must not outlive the plan that they belong to.</summary>
internal static class PlannedFiles
{
    /// <summary>In run.json: the names of the predicted arrays, by statistic.</summary>
    private const string Key = "predictions";

    /// <summary>Version 0.1.0 kept no list, and wrote some of these.</summary>
    private static readonly string[] UnlistedArrays = ["covariance_gaussian", "covariance_eq17", "covariance_tree"];

    /// <summary>Replaces any earlier plan. The folder must have no ledger.</summary>
    public static void Write(string folder, JsonObject run, IReadOnlyList<StatisticLayout> layouts)
    {
        Remove(folder);

        // The list goes first, so that it covers whatever a killed plan has written.
        var list = new JsonObject();
        foreach (StatisticLayout layout in layouts)
            list[layout.Name] = new JsonArray([.. layout.Arrays.Select(array => JsonValue.Create(array.Name))]);
        run[Key] = list;
        RunFile.Write(folder, run);
        foreach (StatisticLayout layout in layouts)
            ResultWriter.WriteSummary(folder, layout, new BinMoments(layout.Bins, isPaired: false).Snapshot(layout.Name, layout, null));
    }

    /// <summary>Deletes what a plan wrote, if the folder holds one, and the statistics' folders that this empties.</summary>
    public static void Remove(string folder)
    {
        if (RunFile.Read(folder) is not { } run || RunFile.StateIn(run) != RunState.Planned)
            return;
        foreach (DirectoryInfo statistic in new DirectoryInfo(folder).GetDirectories())
        {
            if (ArraysIn(statistic, run) is not { } arrays)
                continue;

            // Names from run.json are only compared with those in the folder, so an edited one cannot reach outside it.
            string[] names = [.. arrays.Select(array => $"{array}.npy")];
            foreach (FileInfo file in statistic.GetFiles().Where(file => names.Contains(file.Name)))
                file.Delete();
            if (HasPlannedSummary(statistic))
                File.Delete(Path.Combine(statistic.FullName, ResultWriter.SummaryFile));
            if (statistic.LinkTarget is null && !statistic.EnumerateFileSystemInfos().Any())
                statistic.Delete();
        }
    }

    /// <summary>Null if the plan wrote nothing there.</summary>
    private static string[]? ArraysIn(DirectoryInfo statistic, JsonObject run)
    {
        if (run[Key] is JsonObject list)
            return list[statistic.Name] is { } arrays ? RunFile.Strings(arrays) : null;
        return HasPlannedSummary(statistic) ? UnlistedArrays : null;
    }

    private static bool HasPlannedSummary(DirectoryInfo statistic)
    {
        string path = Path.Combine(statistic.FullName, ResultWriter.SummaryFile);
        return File.Exists(path) && File.ReadLines(path).FirstOrDefault() == $"# {SummaryWriter.Title(statistic.Name, count: 0)}";
    }
}
