namespace CovFlow.Campaigns;

/// <summary>A user's density contrast, measured on its own grid.</summary>
internal sealed class UserField : UserData
{
    private readonly FieldFile file;
    private readonly List<CampaignMessage> messages;

    public UserField(Measurement request, List<CampaignMessage> messages)
    {
        (file, this.messages) = (FieldFile.Open(request.File, request.Table), messages);
        try
        {
            Context = StatisticContext.For(SettingsFor(request), tracers: []);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    public override StatisticContext Context { get; }

    public override bool HasField => true;

    protected override IDisposable OpenFile => file;

    public override void Reserve(WorkspacePlan plan) => plan.Use(GridLease.Field(Context.Shells.Box));

    public override void Run(Realisation realisation)
    {
        file.ReadInto(realisation.Field, realisation.Team);
        var (mean, moments) = OnePoint.Measure(realisation.Field, realisation.Team);
        if (mean > 0.5 || mean * mean > moments.Variance)
            messages.Add(CampaignMessage.Warning(
                $"{file.Path} has a mean of {mean:G4}. It is measured as it is; a density contrast ρ/ρ̄ − 1 has a mean of 0."));
    }

    private CampaignSettings SettingsFor(Measurement request)
    {
        GridShape shape = file.Shape;
        var (sides, nodes) = MeasuredBox.Of(request);
        if (sides is { } given)
            MeasuredBox.CheckField(request, given, shape.ToArray());
        if ((sides?.Longest ?? file.Box) is not (> 0 and < double.PositiveInfinity and double box))
            throw MeasuredBox.Lack(request);
        messages.AddRange(file.NotesFor(box));
        if (sides is null)
            messages.Add(CampaignMessage.Note($"{file.Path}: the box of {box} in its header is taken to be in Mpc/h."));
        if (nodes is { } mesh && mesh != shape.Longest)
            throw new InputException(
                $"{file.Path} is a field of {shape} nodes, which is measured on its own grid. Leave out the mesh of {mesh}.");

        request = request with { CataloguePower = request.CataloguePower with { Mesh = nodes } };
        CampaignSettings settings = request.ToSettings(shape.Longest, box);
        if (shape.IsCube)
            return settings;
        messages.Add(CampaignMessage.Note($"{file.Path} has {shape} cells. They are taken as cubes, and {box} Mpc/h as the longest side."));
        return settings with { Grid = new() { Shape = shape.ToArray(), Cell = box / shape.Longest } };
    }
}
