namespace CovFlow.Campaigns;

/// <summary>
/// The <c>[grid]</c> section: the periodic box and its nodes. Give <see cref="Size"/> and <see cref="Box"/> for a cube, or
/// <see cref="Shape"/> and <see cref="Cell"/> for a cuboid. In a light cone <see cref="Cell"/> alone gives the smallest box that will do.
/// </summary>
public sealed record GridSettings
{
    /// <summary>Nodes along each side of a cube: even, with no prime factor above 5, from 8 to 2048. It is 0 if not given.</summary>
    [GridSize, ZeroIfAbsent]
    public int Size { get; init; }

    /// <summary>The side of a cube, in Mpc/h. It is 0 if not given.</summary>
    [Range(Above = 0), ZeroIfAbsent]
    public double Box { get; init; }

    /// <summary>Nodes along x, y and z, each as <see cref="Size"/> must be.</summary>
    [GridSize]
    public IReadOnlyList<int>? Shape { get; init; }

    /// <summary>The side of a cell, in Mpc/h.</summary>
    [Range(Above = 0)]
    public double? Cell { get; init; }

    internal bool IsCellAlone => this is { Size: 0, Box: 0, Shape: null, Cell: not null };

    internal Box ToModel() => (Shape, Cell) switch
    {
        ([var x, var y, var z], { } cell) => Models.Box.OfCells(new(x, y, z), cell),
        (_, { } cell) => Models.Box.OfCells(Size, cell),
        _ => new(Size, Box),
    };
}
