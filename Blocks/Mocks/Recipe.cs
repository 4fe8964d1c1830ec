namespace CovFlow.Mocks;

/// <summary>What the parts of a mock ask for: the stages that make a realisation, and the set-up that those wait for.</summary>
internal sealed class Recipe
{
    private readonly List<Action<SetUp>> tasks = [];
    private readonly Dictionary<object, object> shared = [];

    /// <summary>They leave δ in the field, for the field's estimators.</summary>
    public List<Stage> FieldStages { get; } = [];

    /// <summary>They then leave each tracer's objects.</summary>
    public List<Stage> ObjectStages { get; } = [];

    /// <summary>Whether the field of a realisation is measured or kept. It is set once the outputs are known.</summary>
    public Func<long, bool> IsFieldRead { get; set; } = _ => true;

    /// <summary>What the set-up leaves for the whole run.</summary>
    public long SharedBytes { get; set; }

    /// <summary>What it holds besides, until the predictions are made.</summary>
    public long SetUpBytes { get; set; }

    /// <summary>The most that it holds while it solves.</summary>
    public long SolverBytes { get; private set; }

    public void NeedToSolve(long bytes) => SolverBytes = Math.Max(SolverBytes, bytes);

    /// <summary>Adds a task to the set-up. Tasks run in the order in which they are added.</summary>
    public void Later(Action<SetUp> task) => tasks.Add(task);

    public Pending<T> Later<T>(Func<SetUp, T> find)
        where T : class
    {
        var pending = new Pending<T>();
        tasks.Add(setUp => pending.Value = find(setUp));
        return pending;
    }

    /// <summary>What several parts share: the first to ask adds it.</summary>
    public T Once<T>(object key, Func<T> add)
        where T : class
    {
        if (!shared.ContainsKey(key))
            shared[key] = add();
        return (T)shared[key];
    }

    /// <summary>The tasks that are added meanwhile report under a tracer's name.</summary>
    public void OnBehalfOf(string name, Action add)
    {
        int first = tasks.Count;
        add();
        List<Action<SetUp>> own = tasks[first..];
        tasks.RemoveRange(first, own.Count);
        tasks.Add(setUp => setUp.OnBehalfOf(name, () => own.ForEach(task => task(setUp))));
    }

    public void Prepare(SetUp setUp) => tasks.ForEach(task => task(setUp));
}
