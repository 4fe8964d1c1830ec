namespace CovFlow.Stages;

/// <summary>A named piece of a realisation's workspace. Its contents last from the first step that uses it to the last.</summary>
internal abstract record Lease(string Name, long Bytes) : Product;

internal sealed record GridLease(string Name, Box Box, int Ghosts = Grid<float>.Ghosts)
    : Lease(Name, Grid<float>.BytesFor(Box.Shape, Ghosts))
{
    /// <summary>The density field: its modes at first, and its counts once it has been sampled.</summary>
    public static GridLease Field(Box box) => new("field", box);

    /// <summary>One grid for each component of a vector field.</summary>
    public static GridLease[] Vector(string name, Box box) => [.. "xyz".Select(axis => new GridLease($"{name} {axis}", box))];

    public Grid<float> In(Realisation realisation) => new(Box.Shape, realisation.Workspace.MemoryOf(this), Ghosts);
}

internal sealed record DoubleGridLease(string Name, Box Box) : Lease(Name, Grid<double>.BytesFor(Box.Shape))
{
    public Grid<double> In(Realisation realisation) => new(Box.Shape, realisation.Workspace.MemoryOf(this));
}

internal sealed record OctantLease(string Name, Box Box) : Lease(Name, Octant.BytesFor(Box.Shape))
{
    public Octant In(Realisation realisation) => new(Box.Shape, realisation.Workspace.MemoryOf(this));
}

internal sealed record BufferLease(string Name, long Bytes) : Lease(Name, Bytes)
{
    public NativeBuffer In(Realisation realisation) => realisation.Workspace.MemoryOf(this);
}

internal static class Leases
{
    public static Grid<float>[] In(this IEnumerable<GridLease> leases, Realisation realisation) =>
        [.. leases.Select(lease => lease.In(realisation))];
}
