namespace CovFlow.Campaigns;

/// <summary>A user's density contrast, measured on its own grid.</summary>
internal sealed class UserField : UserData
{
    private readonly FieldFile file;
    private readonly List<CampaignMessage> messages;

    public UserField(Measurement request, List<CampaignMessage> messages)
    {
        (file, this.messages) = (FieldFile.Open(request.File, request.Table), messages);
        var (sides, nodes) = MeasuredBox.Of(request);
        if (sides is { } given)
            MeasuredBox.CheckField(request, given, file.Shape.ToArray());
        if ((sides?.Longest ?? file.Box) is not (> 0 and < double.PositiveInfinity and double box))
        {
            file.Dispose();
            throw MeasuredBox.Lack(request);
        }

        request = request with { CataloguePower = request.CataloguePower with { Mesh = nodes } };
        messages.AddRange(file.NotesFor(box));
        if (sides is null)
            messages.Add(CampaignMessage.Note($"{file.Path}: the box of {box} in its header is taken to be in Mpc/h."));
        if (request.CataloguePower.Mesh is { } mesh && mesh != file.Shape.Longest)
            throw new InputException(
                $"{file.Path} is a field of {file.Shape} nodes, which is measured on its own grid. Leave out the mesh of {mesh}.");
        CampaignSettings settings = request.ToSettings(file.Shape.Longest, box);
        if (!file.Shape.IsCube)
        {
            settings = settings with { Grid = new() { Shape = file.Shape.ToArray(), Cell = box / file.Shape.Longest } };
            messages.Add(CampaignMessage.Note($"{file.Path} has {file.Shape} cells. They are taken as cubes, and {box} Mpc/h as the longest side."));
        }

        Context = StatisticContext.For(settings, tracers: []);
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
}
