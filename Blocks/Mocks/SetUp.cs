namespace CovFlow.Mocks;

/// <summary>What the parts of a mock have to hand for the heavy work before a run, and the owner of the memory that they take.</summary>
/// <param name="tableRadius">The greatest |k|/k_f that any estimator looks at.</param>
internal sealed class SetUp(Team team, ISetUpCache? cache, int tableRadius) : IDisposable
{
    private readonly List<IDisposable> lasting = [], passing = [];
    private readonly Dictionary<string, double> remembered = [];
    private Theory? theory;

    public Team Team => team;

    public ISetUpCache? Cache => cache;

    /// <summary>Null if nothing is stored, and every search is made.</summary>
    public ICalibrations? Calibrations { get; init; }

    /// <summary>Is told what long task is under way, and the share of it that is done.</summary>
    public Action<string, double> Progress { get; init; } = (_, _) => { };

    public List<CampaignMessage> Messages { get; } = [];

    /// <summary>The set-up's figures, by their names in run.json.</summary>
    public OrderedDictionary<string, object> Figures { get; private set; } = [];

    /// <summary>What the model predicts. The matter starts it, and the tracers and then the geometry add to it.</summary>
    public Theory Theory
    {
        get => theory ?? throw new InvalidOperationException("No matter model has given a theory.");
        set => theory = value;
    }

    /// <summary>Starts <see cref="Theory"/> with a field and no objects, and takes charge of the model.</summary>
    public void StartTheory(FieldModel model, GridSpectrum spectrum) =>
        Theory = new Theory(KeepForPredictions(model), TableRows(spectrum), InterpolationOrder: 0, Density: 0);

    /// <summary>The spectrum's rows, as far out as any estimator looks.</summary>
    public OctantRowAction TableRows(GridSpectrum spectrum) => spectrum.Rows(tableRadius, team);

    /// <inheritdoc cref="ICalibrations.FindOrSearch"/>
    public double[] Calibrate(string name, IEnumerable<double> problem, Func<double[]> search) =>
        Calibrations?.FindOrSearch(name, problem, search) ?? search();

    /// <summary>A costly number that several searches need.</summary>
    public double Remember(IEnumerable<double> problem, Func<double> find)
    {
        string key = string.Join(' ', problem.Select(BitConverter.DoubleToInt64Bits));
        return remembered.TryGetValue(key, out double known) ? known : remembered[key] = find();
    }

    /// <summary>Does some work whose figures, messages and refusals get a tracer's name.</summary>
    public void OnBehalfOf(string name, Action work)
    {
        var (common, firstMessage) = (Figures, Messages.Count);
        Figures = [];
        try
        {
            work();
            foreach (var (key, value) in Figures)
                common[$"{name}.{key}"] = value;
            for (int i = firstMessage; i < Messages.Count; i++)
                Messages[i] = Messages[i] with { Text = $"{name}: {Messages[i].Text}" };
        }
        catch (InputException error)
        {
            throw new InputException($"{name}: {error.Message}", error) { Setting = error.Setting };
        }
        finally
        {
            Figures = common;
        }
    }

    /// <summary>Takes charge of something that the stages need for the whole run.</summary>
    public T Keep<T>(T resource)
        where T : IDisposable
    {
        lasting.Add(resource);
        return resource;
    }

    /// <summary>Takes charge of something that only the predictions need.</summary>
    public T KeepForPredictions<T>(T resource)
        where T : IDisposable
    {
        passing.Add(resource);
        return resource;
    }

    /// <summary>Frees what only the predictions needed.</summary>
    public void ReleaseTheory()
    {
        passing.ForEach(resource => resource.Dispose());
        passing.Clear();
        theory = null;
    }

    public void Dispose()
    {
        ReleaseTheory();
        lasting.ForEach(resource => resource.Dispose());
    }
}
