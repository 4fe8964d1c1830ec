namespace CovFlow.Campaigns;

/// <summary>The <c>[catalogue_power]</c> section: how the power spectrum of the objects is measured.</summary>
public sealed record CataloguePowerSettings
{
    /// <summary>Nodes along the longest side of the measuring mesh; by default, those of the grid.</summary>
    [GridSize]
    public int? Mesh { get; init; }

    /// <summary>How an object is shared among the nodes of the mesh.</summary>
    public Assignment Assignment { get; init; } = Assignment.Pcs;

    /// <summary>Whether a second mesh, shifted by half a cell, cancels the odd aliases.</summary>
    public bool Interlace { get; init; } = true;
}

/// <summary>How an object is shared among the nodes of a mesh.</summary>
public enum Assignment
{
    /// <summary>Piecewise cubic spline: 64 nodes.</summary>
    Pcs,

    /// <summary>Nearest grid point: one node.</summary>
    Ngp,

    /// <summary>Cloud in cell: 8 nodes.</summary>
    Cic,

    /// <summary>Triangular-shaped cloud: 27 nodes.</summary>
    Tsc,
}
