namespace CovFlow.Campaigns;

/// <summary>What a universe has to hand while it is prepared, and the owner of the memory that it takes.</summary>
internal sealed class SetUp(Blueprint blueprint, Team team, string? cacheFolder) : IDisposable
{
    private readonly List<IDisposable> lasting = [], passing = [];

    public Team Team => team;

    public Distribution Distribution => blueprint.Distribution;

    public List<CampaignMessage> Messages { get; } = [];

    /// <summary>The set-up's figures, by their names in run.json.</summary>
    public OrderedDictionary<string, object> Figures { get; } = [];

    /// <summary>The model for a spectrum. It lasts until the next is solved, or the predictions are made.</summary>
    /// <param name="quietly">Leaves out what another solution says. A refusal still stands.</param>
    /// <param name="distribution">In place of the campaign's.</param>
    public FieldModel Solve(GridSpectrum spectrum, bool quietly = false, Distribution? distribution = null)
    {
        ReleaseModel();
        return KeepWithModel(
            new FieldSetUp(blueprint, team, quietly ? [] : Messages, quietly && Figures.Count > 0 ? [] : Figures)
                .Solve(spectrum, distribution, cacheFolder));
    }

    public ModeAmplitudes Amplitudes(Octant power) => Keep(new ModeAmplitudes(power, blueprint.Box.Volume, team));

    public DrawModes Draw(FieldModel model) => Draw(Amplitudes(model.GaussianPower));

    public DrawModes Draw(ModeAmplitudes amplitudes) =>
        new(amplitudes, blueprint.Settings.Modes.FixedAmplitude, blueprint.Settings.Modes.Paired);

    /// <summary>The spectrum's rows, as far out as any estimator looks.</summary>
    public OctantRowAction TableRows(GridSpectrum spectrum) =>
        spectrum.Rows(Math.Max(blueprint.Box.Size, blueprint.Estimators.Context.Mesh.Box.Size) / 2, team);

    /// <summary>Takes charge of something that the stages need for the whole run.</summary>
    public T Keep<T>(T resource)
        where T : IDisposable
    {
        lasting.Add(resource);
        return resource;
    }

    /// <summary>Takes charge of something that only the predictions need.</summary>
    public T KeepWithModel<T>(T resource)
        where T : IDisposable
    {
        passing.Add(resource);
        return resource;
    }

    public void ReleaseModel()
    {
        passing.ForEach(resource => resource.Dispose());
        passing.Clear();
    }

    public void Dispose()
    {
        ReleaseModel();
        lasting.ForEach(resource => resource.Dispose());
    }
}
