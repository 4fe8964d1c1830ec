namespace CovFlow.Campaigns;

/// <summary>A user's file with the estimators for it, and then the memory that they work in.</summary>
internal sealed class MeasuredFile : IDisposable
{
    private readonly UserData data;
    private readonly Estimators estimators;
    private readonly Stage stage;
    private readonly WorkspacePlan plan;
    private Workspace? workspace;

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

        stage = new Stage("measure", [data, .. estimators.FieldSteps, .. estimators.ObjectSteps]);
        plan = WorkspacePlan.For(stage.Steps);
    }

    public Shells Shells => data.Context.Shells;

    public bool IsMap => data.Context.Sky is not null;

    public long Bytes => plan.Bytes + plan.SharedBytes;

    public Realisation Measure(Team team)
    {
        workspace ??= new Workspace(plan, team);
        var realisation = new Realisation(0, 0, Shells.Box, workspace);
        stage.Run(realisation);
        return realisation;
    }

    public IReadOnlyList<StatisticLayout> Describe(Team team) => estimators.Describe(null, team);

    public void Dispose()
    {
        workspace?.Dispose();
        estimators.Dispose();
        data.Dispose();
    }
}
