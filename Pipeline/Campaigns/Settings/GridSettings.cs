namespace CovFlow.Campaigns;

/// <summary>The <c>[grid]</c> section: the periodic box and its nodes.</summary>
public sealed record GridSettings
{
    /// <summary>Nodes along each side: even, with no prime factor above 5, from 8 to 2048.</summary>
    [GridSize]
    public required int Size { get; init; }

    /// <summary>The side of the box, in Mpc/h.</summary>
    [Range(Above = 0)]
    public required double Box { get; init; }

    internal Box ToModel() => new(Size, Box);
}
