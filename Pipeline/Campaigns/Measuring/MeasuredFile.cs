namespace CovFlow.Campaigns;

/// <summary>A user's file with the estimators for it, and then the memory that they work in.</summary>
internal sealed class MeasuredFile : IDisposable
{
    private readonly UserData data;
    private readonly Estimators estimators;
    private readonly Stage stage;
    private readonly WorkspacePlan plan;
    private Workspace? workspace;
    private Realisation? measured;

    public MeasuredFile(Measurement request, List<CampaignMessage> messages)
    {
        data = UserData.Open(request, messages);
        try
        {
            estimators = new Estimators(data.Context, request.Statistics ?? [data.Context.UsualStatistic]);
            estimators.RequireInputs(data.HasField, request.File);
        }
        catch
        {
            data.Dispose();
            throw;
        }

        messages.AddRange([.. estimators.Notes.Except(messages)]);
        messages.AddRange(UnusedOptions(request));
        stage = new Stage("measure", [data, .. estimators.FieldSteps, .. estimators.ObjectSteps]);
        plan = WorkspacePlan.For(stage.Steps, lasting: request.With is null ? [] : estimators.All[0].Inputs);
    }

    /// <summary>Those of its first statistic, if that is a power spectrum.</summary>
    public Shells Shells => estimators.All[0] is IBinnedSpectrum spectrum ? spectrum.Shells : data.Context.Shells;

    /// <summary>aH, if the objects are moved to redshift space.</summary>
    public double? HubbleRate => data.Context.HubbleRate;

    public bool IsMap => data.Context.Sky is not null;

    /// <summary>The modes of its first statistic. For a comparison they outlast the measurement.</summary>
    public ModesOf Modes => estimators.All[0].Inputs.OfType<ModesOf>().Single();

    public long Bytes => plan.Bytes + plan.SharedBytes;

    /// <summary>Measures the file, the first time that it is asked.</summary>
    public Realisation Measure(Team team)
    {
        if (measured is not null)
            return measured;
        workspace = new Workspace(plan, team);
        measured = new Realisation(0, 0, data.Context.Shells.Box, workspace);
        stage.Run(measured);
        return measured;
    }

    public IReadOnlyList<StatisticLayout> Describe(Team team) => estimators.Describe(null, team);

    public void Dispose()
    {
        workspace?.Dispose();
        estimators.Dispose();
        data.Dispose();
    }

    private IEnumerable<CampaignMessage> UnusedOptions(Measurement request)
    {
        if (request.Bins is not null && !estimators.HasBinnedSpectra)
            yield return CampaignMessage.Warning($"bins is not used: no 3-D power spectrum is among the statistics.");

        bool hasStrayTable = request.Table is not null && data.HasField && NpyFile.IsNpy(request.File);
        bool hasStrayOptions = request.Unit is not null || (data.HasField && request.Columns is not null) || hasStrayTable;
        if (!data.Context.HasObjects && hasStrayOptions && request.With is null)
            yield return CampaignMessage.Warning($"The options for a catalogue's columns are not used: {request.File} is not a catalogue.");

        if (!data.UsesHubble && HubbleRate is null && request is not { Redshift: null, Cosmology: null })
            yield return CampaignMessage.Warning($"The redshift and the cosmology are not used: no objects are moved by their velocities.");
    }
}
