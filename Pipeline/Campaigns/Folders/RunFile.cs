using System.Reflection;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace CovFlow.Campaigns;

/// <summary>run.json: what was asked for, what the set-up found, and how far the run has come.</summary>
internal static class RunFile
{
    public const string FileName = "run.json";

    private const string StampKey = "written";

    public static JsonSerializerOptions Json { get; } = new()
    {
        WriteIndented = true,
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        TypeInfoResolver = new System.Text.Json.Serialization.Metadata.DefaultJsonTypeInfoResolver(),
    };

    public static string Version { get; } =
        typeof(RunFile).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion ?? "";

    public static JsonObject Describe(RunState state, IEnumerable<CampaignMessage> messages) => new()
    {
        ["version"] = Version,
        ["state"] = NameOf(state),
        ["warnings"] = Texts(messages.Where(message => message.IsWarning).Select(message => message.Text)),
        ["notes"] = Texts(messages.Where(message => !message.IsWarning).Select(message => message.Text)),
    };

    public static JsonObject Describe(
        RunState state, Blueprint blueprint, SetUpSummary setUp, IEnumerable<CampaignMessage> messages,
        CampaignProgress? progress = null, Exception? fault = null)
    {
        JsonObject json = Describe(state, messages);
        json["error"] = fault?.Message;
        json["settings"] = FlatSettings.ToJson(blueprint.Settings);
        json["input_hashes"] = JsonSerializer.SerializeToNode(blueprint.Identity.InputHashes, Json);
        json["model"] = setUp.Figures?.DeepClone();
        setUp.Calibrations.ShowIn(json);
        json["counts"] =
            new JsonObject { ["completed"] = progress?.Completed ?? 0, ["total"] = progress?.Total ?? blueprint.Settings.Realisations };
        json["rate"] = progress?.Rate ?? 0;
        var seconds = new JsonObject { ["set-up"] = setUp.Time.TotalSeconds, ["run"] = progress?.Elapsed.TotalSeconds ?? 0 };
        foreach (BlockProgress block in progress?.Blocks ?? [])
            seconds[block.Name] = block.Busy.TotalSeconds;
        json["seconds"] = seconds;
        json["blocks"] =
            JsonSerializer.SerializeToNode(progress?.Blocks.Select(block => BlockFigures.Of(block, progress.Elapsed)) ?? [], Json);
        return json;
    }

    /// <summary>Adds what is said of the ledger and the results, in place of any such earlier remarks. Those of the set-up stay.</summary>
    public static void SetRemarks(JsonObject run, IReadOnlyList<CampaignMessage> remarks)
    {
        string[] outdated = Strings(run["remarks"]);
        run["warnings"] = Texts(Renewed("warnings", remarks.Where(remark => remark.IsWarning)));
        run["notes"] = Texts(Renewed("notes", remarks.Where(remark => !remark.IsWarning)));
        run["remarks"] = Texts(remarks.Select(remark => remark.Text));

        IEnumerable<string> Renewed(string key, IEnumerable<CampaignMessage> news) =>
            Strings(run[key]).Except(outdated).Union(news.Select(remark => remark.Text));
    }

    /// <summary>Makes one shard's record that of the merged campaign.</summary>
    public static void Restate(JsonObject run, RunState state, long completed, long total)
    {
        (run["version"], run["state"], run["error"], run["rate"]) = (Version, NameOf(state), null, 0.0);
        run["counts"] = new JsonObject { ["completed"] = completed, ["total"] = total };
        foreach (string key in (string[])["shard", "seconds", "blocks"])
            run.Remove(key);
    }

    /// <summary>The realisations of the whole campaign: those asked for, or fewer if a precision was reached.</summary>
    public static long WantedIn(JsonObject run) =>
        (long?)(run["shard"] is null ? run["counts"]?["total"] : run["settings"]?["realisations"]) ?? 0;

    public static void SetStamp(JsonObject run, ResultsStamp stamp) => run[StampKey] = JsonSerializer.SerializeToNode(stamp, Json);

    /// <summary>Null unless the run ended by writing its results, and the stamp is as it was left.</summary>
    public static ResultsStamp? StampIn(JsonObject? run)
    {
        try
        {
            ResultsStamp? stamp = run?[StampKey].Deserialize<ResultsStamp>(Json);
            return stamp is { Shrinkage: not null, Messages: not null } ? stamp : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    public static int ParametersIn(JsonObject run) => (int?)run["settings"]?["convergence"]?["parameters"] ?? 1;

    public static string[] Strings(JsonNode? list) => list is JsonArray items ? [.. items.Select(item => $"{item}")] : [];

    public static string NameOf(RunState state) => JsonNamingPolicy.SnakeCaseLower.ConvertName(state.ToString());

    public static void Write(string folder, JsonObject json) =>
        AtomicFile.Write(Path.Combine(folder, FileName), stream => JsonSerializer.Serialize(stream, json, Json));

    /// <summary>Null if there is no such file, and empty if it is not one of ours.</summary>
    public static JsonObject? Read(string folder)
    {
        string path = Path.Combine(folder, FileName);
        try
        {
            if (!File.Exists(path))
                return null;
            byte[] bytes = File.ReadAllBytes(path);
            return JsonSerializer.Deserialize<Outline>(bytes, Json) is null ? [] : JsonNode.Parse(bytes) as JsonObject;
        }
        catch (JsonException)
        {
            return [];
        }
    }

    /// <summary>Null if there is no such file. One that cannot be understood counts as stopped.</summary>
    public static RunState? StateOf(string folder) => Read(folder) is { } json ? StateIn(json) : null;

    public static RunState StateIn(JsonObject json) =>
        Enum.TryParse(json["state"]?.ToString(), ignoreCase: true, out RunState state) ? state : RunState.Stopped;

    private static JsonArray Texts(IEnumerable<string> texts) => [.. texts.Select(text => JsonValue.Create(text))];

    /// <summary>The parts that are read back. A file in which one has another type has been edited, and is not trusted.</summary>
    private sealed record Outline(Counts? Counts, Settings? Settings, double? Rate, string? Error, BlockFigures[]? Blocks);

    private sealed record Counts(long? Total);

    private sealed record Settings(string? Name, long? Realisations, ConvergenceSettings? Convergence, GridSettings? Grid);
}
