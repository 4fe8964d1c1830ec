namespace CovFlow.Campaigns;

/// <summary>The density contrast δ of one realisation. It is lent for the length of a call.</summary>
public readonly ref struct FieldView
{
    private readonly Realisation realisation;

    internal FieldView(Realisation realisation) => this.realisation = realisation;

    /// <summary>The number of the realisation.</summary>
    public long Index => realisation.Index;

    /// <summary>The cells along a side of a cube.</summary>
    /// <exception cref="InvalidOperationException">The grid is a cuboid: use <see cref="Shape"/>.</exception>
    public int Size => Cube.Shape.X;

    /// <summary>The side of a cube in Mpc/h.</summary>
    /// <exception cref="InvalidOperationException">The grid is a cuboid: use <see cref="Shape"/> and <see cref="Cell"/>.</exception>
    public double Box => Cube.Sides.X;

    /// <summary>The cells along each axis.</summary>
    public (int X, int Y, int Z) Shape => (realisation.Box.Shape.X, realisation.Box.Shape.Y, realisation.Box.Shape.Z);

    /// <summary>The side of a cell in Mpc/h.</summary>
    public double Cell => realisation.Box.Spacing;

    private Box Cube => realisation.Box.Shape.IsCube
        ? realisation.Box
        : throw new InvalidOperationException($"The grid of {realisation.Box.Shape} cells is no cube. Use Shape and Cell.");

    /// <summary>The cells (x, y, z), for every z.</summary>
    public ReadOnlySpan<float> Row(int x, int y) => (uint)x < Shape.X && (uint)y < Shape.Y
        ? realisation.Field.Reals(x, y)
        : throw new ArgumentOutOfRangeException((uint)x < Shape.X ? nameof(y) : nameof(x), $"The row ({x}, {y}) is outside the grid.");
}
