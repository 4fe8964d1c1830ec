namespace CovFlow.Stages;

/// <summary>What random numbers are for. The values are part of the random streams and must never change.</summary>
internal enum Purpose : byte
{
    Modes = 0,
    Counts = 1,
    LargeCounts = 2,
    Offsets = 3,
    Selection = 4,
    Dispersion = 5,
    Randoms = 32,
}

/// <summary>One mock universe on its way through the graph: what earlier steps have left for later ones.</summary>
internal sealed class Realisation(long seed, long index, Box box, Workspace workspace)
{
    /// <summary>A tracer's number goes above that of the realisation in a stream's counter, so tracer 0 adds nothing to it.</summary>
    private const int TracerShift = 40;

    private readonly Dictionary<string, ReadOnlyMemory<double>> values = [];
    private readonly Dictionary<Product, object> products = [];
    private readonly Dictionary<Tracer, long> counts = [];

    public long Index => index;

    public Box Box => box;

    public Workspace Workspace => workspace;

    public Team Team => workspace.Team;

    public Grid<float> Field => GridLease.Field(box).In(this);

    /// <summary>The objects of all tracers together.</summary>
    public long ObjectCount => counts.Values.Sum();

    public T Get<T>(Product<T> product)
        where T : class => (T?)products.GetValueOrDefault(product) ?? throw new InvalidOperationException($"No step has made {product}.");

    public void Set<T>(Product<T> product, T value)
        where T : class => products[product] = value;

    public void SetCount(Tracer tracer, long objects) => counts[tracer] = objects;

    /// <summary>From here on, each chunk of the tracer's objects goes through a sink that changes it and passes it on.</summary>
    public void Filter(Tracer tracer, Func<IObjectSink, IObjectSink> filter) => Set(tracer.Objects, Get(tracer.Objects).Through(filter));

    /// <summary>The stream of the matter's modes, in this realisation or another.</summary>
    public RandomStream ModeStream(long realisation) => new((ulong)seed, realisation, (byte)Purpose.Modes);

    public RandomStream Stream(Purpose purpose, Tracer tracer) =>
        new((ulong)seed, index | ((long)tracer.Index << TracerShift), (byte)purpose);

    /// <exception cref="NotFiniteNumberException">A bin is NaN or infinite, and must not reach the covariance.</exception>
    public void Record(string statistic, double[] bins)
    {
        int bin = Array.FindIndex(bins, value => !double.IsFinite(value));
        if (bin >= 0)
            throw new NotFiniteNumberException(
                $"Realisation {index} gives {bins[bin]} in bin {bin} of {statistic}, and is not recorded.", bins[bin]);
        values.Add(statistic, bins);
    }

    /// <summary>Takes back what was recorded, for a statistic that is made of blocks.</summary>
    public double[] Withdraw(string statistic) =>
        values.Remove(statistic, out var bins) ? bins.ToArray() : throw new InvalidOperationException($"{statistic} is not recorded.");

    public RealisationResult ToResult() => new(index, ObjectCount, values);
}
