using System.Globalization;
using System.Text.Json.Nodes;

namespace CovFlow.Campaigns;

/// <summary>The layouts and samples in a results folder: from a campaign's ledger, or from a measurement's summaries.</summary>
internal sealed class ExportSource : IDisposable
{
    private readonly Ledger? ledger;
    private readonly Dictionary<string, double[]> measured = [];

    private ExportSource(JsonObject run, Ledger ledger) =>
        (Run, this.ledger, Layouts) = (run, ledger, JointStatistic.Including(ledger.Header.Statistics));

    private ExportSource(JsonObject run, IEnumerable<DirectoryInfo> statistics) =>
        (Run, Layouts) = (run, [.. statistics.Select(ReadMeasured)]);

    /// <summary>run.json, which is empty if it has been lost.</summary>
    public JsonObject Run { get; }

    public IReadOnlyList<StatisticLayout> Layouts { get; }

    public bool IsMeasurement => ledger is null;

    public static ExportSource Open(string folder, List<CampaignMessage> messages)
    {
        if (!Directory.Exists(folder))
            throw new InputException($"{folder} is not a folder. Give the results folder of a campaign or of a measurement.");
        JsonObject run = RunFile.Read(folder) ?? [];
        if (RunFile.StateIn(run) == RunState.Measured)
        {
            string[] names = RunFile.Strings(run["settings"]?["statistics"]);
            DirectoryInfo[] found =
                [.. new DirectoryInfo(folder).GetDirectories().Where(each => names.Contains(each.Name)).OrderBy(each => each.Name)];
            return found.Length > 0 ? new(run, found) : throw new InputException($"{folder} has lost what was measured. Measure it again.");
        }

        var ledger = Ledger.OpenForReading(folder);
        if (ledger.Count == 0)
        {
            ledger.Dispose();
            throw new InputException($"{folder} has no realisations yet. Run the campaign first.");
        }

        long wanted = RunFile.WantedIn(run);
        if (ledger.Count < wanted)
            messages.Add(CampaignMessage.Warning($"The folder holds {ledger.Count} of the campaign's {wanted} realisations."));
        return new(run, ledger);
    }

    /// <summary>The mean and covariance of some rows alone, so that a cut of a large statistic needs little memory.</summary>
    public StatisticEstimate Estimate(StatisticLayout layout, int[] rows)
    {
        var accumulator = new CovarianceAccumulator(rows.Length, ledger is not null && Pairing.IsUsedIn(ledger.Header));
        double[] kept = new double[rows.Length];
        if (ledger is null)
            Add(0, measured[layout.Name]);
        foreach (RealisationResult result in ledger?.ReadInOrder() ?? [])
            Add(result.Index, JointStatistic.BinsOf(result, layout.Name, Layouts));
        return accumulator.Finish(layout.Name);

        void Add(long index, ReadOnlySpan<double> values)
        {
            for (int i = 0; i < rows.Length; i++)
                kept[i] = values[rows[i]];
            accumulator.Add(index, kept);
        }
    }

    public void Dispose() => ledger?.Dispose();

    private static NamedArray ReadArray(FileInfo path)
    {
        using var file = NpyFile.Open(path.FullName);
        double[] values = new double[file.Length];
        file.Read(0, values);
        return new(Path.GetFileNameWithoutExtension(path.Name), values, file.Shape);
    }

    private static double? ParseCell(string cell) => cell switch
    {
        "inf" => double.PositiveInfinity,
        "-inf" => double.NegativeInfinity,
        _ => double.TryParse(cell, CultureInfo.InvariantCulture, out double value) ? value : null,
    };

    /// <summary>The inverse of <see cref="ResultWriter.WriteSummary"/>.</summary>
    private StatisticLayout ReadMeasured(DirectoryInfo statistic)
    {
        string path = Path.Combine(statistic.FullName, ResultWriter.SummaryFile);
        string[] lines = File.Exists(path) ? File.ReadAllLines(path) : [];
        string[] comments = [.. lines.Where(line => line.StartsWith('#')).Select(line => line[1..].Trim())];
        string[] names = comments.LastOrDefault()?.Split(' ') ?? [];
        IEnumerable<string> body = lines.Where(line => line.Length > 0 && !line.StartsWith('#'));
        double?[][] rows = [.. body.Select(line => line.Split(' ').Select(ParseCell).ToArray())];
        int mean = Array.IndexOf(names, "mean");
        if (mean < 1 || rows.Length == 0 || rows.Any(row => row.Length != names.Length || row.Contains(null)))
            throw new InputException($"{path} is missing, or is not as CovFlow wrote it. Measure it again.");

        Column[] columns = [.. names.Select((name, column) => new Column(name, [.. rows.Select(row => row[column]!.Value)]))];
        measured[statistic.Name] = columns[mean].Values;
        string[] notes = [.. comments.Skip(1).SkipLast(1)];

        // An earlier measurement in this folder may have left its windows. Those of this one are named in its notes.
        bool hasArrays = notes.Any(note => note.Contains(".npy", StringComparison.Ordinal));
        return new(statistic.Name, columns[..mean], [.. columns.Skip(mean + 2)])
        {
            Notes = notes,
            Arrays = hasArrays ? [.. statistic.GetFiles("*.npy").Select(ReadArray)] : [],
        };
    }
}
