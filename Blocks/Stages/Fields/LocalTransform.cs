namespace CovFlow.Stages;

/// <summary>A change to each cell of a field that depends on no other cell.</summary>
internal interface ICellMap
{
    void Apply(Grid<float> field, Team team);
}

/// <summary>Takes a field through some maps in turn.</summary>
internal sealed class LocalTransform(GridLease grid, Pending<ICellMap[]> maps) : IStep
{
    public IReadOnlyList<Product> Inputs => [grid];

    /// <summary>The kernel that applies a model's map; none for the identity.</summary>
    public static ICellMap[] KernelOf(LocalMap map, bool aboutOwnMean = false) => map switch
    {
        TabulatedMap tabulated => [new QuantileTransform(tabulated) { AboutOwnMean = aboutOwnMean }],
        ExponentialMap => [new LognormalTransform(map.GaussianVariance)],
        _ => [],
    };

    public void Run(Realisation realisation)
    {
        foreach (ICellMap map in maps.Value)
            map.Apply(grid.In(realisation), realisation.Team);
    }
}
