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
}

/// <summary>One mock universe on its way through the graph: what earlier steps have left for later ones.</summary>
internal sealed class Realisation(long seed, long index, Box box, Workspace workspace)
{
    private readonly Dictionary<string, ReadOnlyMemory<double>> values = [];
    private ObjectSource? objects;
    private ModeGrid? modes;

    public long Index => index;

    public Box Box => box;

    public Workspace Workspace => workspace;

    public Team Team => workspace.Team;

    public Grid<float> Field => workspace.Grid(Workspace.Field, box.Size);

    public ObjectSource Objects
    {
        get => objects ?? throw new InvalidOperationException("No step has made objects.");
        set => objects = value;
    }

    public long ObjectCount { get; set; }

    /// <summary>The Fourier modes that were last made for estimators, from the field or from objects.</summary>
    public ModeGrid Modes
    {
        get => modes ?? throw new InvalidOperationException("No step has made modes.");
        set => modes = value;
    }

    /// <param name="of">The realisation whose stream it is, if not this one.</param>
    public RandomStream Stream(Purpose purpose, long? of = null) => new((ulong)seed, of ?? index, (byte)purpose);

    /// <exception cref="NotFiniteNumberException">A bin is NaN or infinite, and must not reach the covariance.</exception>
    public void Record(string statistic, double[] bins)
    {
        int bin = Array.FindIndex(bins, value => !double.IsFinite(value));
        if (bin >= 0)
            throw new NotFiniteNumberException(
                $"Realisation {index} gives {bins[bin]} in bin {bin} of {statistic}, and is not recorded.", bins[bin]);
        values.Add(statistic, bins);
    }

    public RealisationResult ToResult() => new(index, ObjectCount, values);
}
