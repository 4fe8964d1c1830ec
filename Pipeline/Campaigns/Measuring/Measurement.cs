using System.Text.Json.Nodes;
using CovFlow.Campaigns.Inputs;

namespace CovFlow.Campaigns;

/// <summary>A campaign's estimators, applied to a user's own field, catalogue or maps.</summary>
public sealed record Measurement
{
    /// <summary>A density contrast as an (N, N, N) .npy file, a catalogue as .npy or text, or HEALPix maps as FITS.</summary>
    public required string File { get; init; }

    /// <summary>The side of the periodic box, in Mpc/h. Maps need none.</summary>
    public double? Box { get; init; }

    /// <summary>By default, the power spectrum.</summary>
    public IReadOnlyList<string>? Statistics { get; init; }

    /// <summary>How a catalogue is measured. The mesh is 256³ by default.</summary>
    public CataloguePowerSettings CataloguePower { get; init; } = new();

    public HistogramSettings Histogram { get; init; } = new();

    public BispectrumSettings Bispectrum { get; init; } = new();

    public EdgeworthSettings Edgeworth { get; init; } = new();

    /// <summary>The lmax and band width for maps.</summary>
    public AngularPowerSettings AngularPower { get; init; } = new();

    /// <summary>Whether maps hold counts of objects, to be measured as a cone's are. Otherwise they are measured as they are.</summary>
    public bool Counts { get; init; }

    /// <summary>The HEALPix mask that those counts were seen through.</summary>
    public string? Mask { get; init; }

    /// <summary>Measures the file and, if the options name a folder, writes each statistic's summary there.</summary>
    /// <exception cref="InputException">The file or a setting is wrong.</exception>
    public MeasurementOutcome Run(RunOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new();
        List<CampaignMessage> messages = [];
        using var data = UserData.Open(this, messages);
        using var estimators = new Estimators(data.Context, Statistics ?? [data.Context.UsualStatistic]);
        estimators.RequireInputs(data.HasField, File);
        Box box = estimators.Context.Shells.Box;
        IStep[] steps = [data, .. estimators.FieldSteps, .. estimators.ObjectSteps];
        var plan = WorkspacePlan.For(steps);
        ResourcePlan.CheckThreads(options.Threads);
        MemoryLimit.Find(options.MemoryBytes).Require(plan.Bytes + plan.SharedBytes, $"Measuring {File}");

        using ResultsFolder? folder = options.Folder is null ? null : ResultsFolder.ClaimForMeasurement(options.Folder);
        using var team = new Team(options.Threads, cancellation: cancellation);
        using var workspace = new Workspace(plan, team);
        var realisation = new Realisation(0, 0, box, workspace);
        new Stage("measure", steps).Run(realisation);
        RealisationResult result = realisation.ToResult();
        if (folder is not null)
            Write(folder.Path, estimators.Describe(null, workspace.Team), result, messages);
        return new(result.Values, result.Objects, messages);
    }

    /// <summary>A campaign's settings that would measure the same way.</summary>
    internal CampaignSettings ToSettings(int size, double box)
    {
        SettingsValidator.ValidateSection(CataloguePower, "catalogue_power");
        var settings = new CampaignSettings
        {
            Grid = new() { Size = size, Box = box },
            CataloguePower = CataloguePower,
            AngularPower = AngularPower,
            Histogram = Histogram,
            Bispectrum = Bispectrum,
            Edgeworth = Edgeworth,
        };
        SettingsValidator.Validate(settings);
        return settings;
    }

    private void Write(string folder, IReadOnlyList<StatisticLayout> layouts, RealisationResult result, List<CampaignMessage> messages)
    {
        foreach (StatisticLayout layout in layouts)
        {
            ReadOnlySpan<double> values = result.Values[layout.Name].Span;
            var accumulator = new CovarianceAccumulator(layout.Bins);
            accumulator.Add(values);
            ResultWriter.WriteSummary(folder, layout, accumulator.Snapshot(layout.Name));
            NpyWriter.Write(Path.Combine(folder, layout.Name, "samples.npy"), values, 1, layout.Bins);
        }

        JsonObject json = RunFile.Describe(RunState.Measured, messages);
        json["settings"] = new JsonObject
        {
            ["file"] = Path.GetFullPath(File),
            ["box"] = Box,
            ["statistics"] = new JsonArray([.. layouts.Select(layout => JsonValue.Create(layout.Name))]),
        };
        json["input_hashes"] = new JsonObject { ["file"] = InputHash.Of(File) };
        json["counts"] = new JsonObject { ["objects"] = result.Objects };
        RunFile.Write(folder, json);
    }
}

/// <summary>What was measured on a user's file.</summary>
/// <param name="Values">Each statistic's bins, by the statistic's name.</param>
/// <param name="Objects">How many objects the file holds; 0 for a field.</param>
public sealed record MeasurementOutcome(IReadOnlyDictionary<string, ReadOnlyMemory<double>> Values, long Objects, IReadOnlyList<CampaignMessage> Messages);
