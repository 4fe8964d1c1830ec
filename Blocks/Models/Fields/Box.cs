namespace CovFlow.Models;

/// <summary>A periodic box, with sides in Mpc/h, and its nodes.</summary>
/// <remarks>The cells of a mock are cubes. Those of a mesh that objects are measured on need not be.</remarks>
internal readonly record struct Box(GridShape Shape, Sides Sides)
{
    /// <summary>The longest side of a cell.</summary>
    public double Spacing => Math.Max(SpacingAlong(0), Math.Max(SpacingAlong(1), SpacingAlong(2)));

    public double Volume => Sides.X * Sides.Y * Sides.Z;

    public double CellVolume => SpacingAlong(0) * SpacingAlong(1) * SpacingAlong(2);

    public double Cells => Shape.Cells;

    /// <summary>k_f, the lowest wavenumber.</summary>
    public double Fundamental => 2 * Math.PI / Sides.Longest;

    public double Nyquist => Math.PI / Spacing;

    /// <summary>The Nyquist frequency over k_f.</summary>
    public double NyquistRadius => Math.Round(Sides.Longest / (2 * Spacing), 9);

    /// <summary>The numbers that tell it from any other, for caches.</summary>
    public IEnumerable<double> Fingerprint =>
        Shape.IsCube && Sides.IsCube ? [Shape.X, Sides.X] : [Shape.X, Shape.Y, Shape.Z, .. Sides.ToArray()];

    public static Box OfCells(GridShape shape, double cell) => new(shape, new Sides(shape.X * cell, shape.Y * cell, shape.Z * cell));

    /// <summary>The same box with so many nodes along its longest side, and cells that are no longer along the others.</summary>
    public Box WithNodes(int longest)
    {
        Sides sides = Sides;
        return this with { Shape = GridShape.Of(axis => GridSizes.AtLeast(Math.Round(longest / sides.Step(axis), 6))) };
    }

    public double SpacingAlong(int axis) => Sides[axis] / Shape[axis];

    /// <summary>|k|²/k_f² of a mode.</summary>
    public double Square(int x, int y, int z) => Sides.Square(x, y, z);

    /// <summary>|k| in h/Mpc.</summary>
    public double Wavenumber(int x, int y, int z) => Fundamental * Math.Sqrt(Square(x, y, z));

    /// <summary>k_z in h/Mpc.</summary>
    public double AlongZ(int z) => z * Fundamental * Sides.Step(2);

    /// <summary>(k_z/|k|)², and 0 at k = 0.</summary>
    public double MuSquared(int x, int y, int z) => Square(0, 0, z) / Math.Max(1, Square(x, y, z));

    /// <summary>The modes with |k|/k_f up to a radius.</summary>
    public ModeSphere Within(double radius) => new(radius / Sides.Step(1), radius / Sides.Step(2));

    /// <summary>ξ(r) = Σ_k P(k) e^(ik·r) / V, in place.</summary>
    public void ToCorrelation(Octant power, Team team) => CosineTransform.Apply(power, 1 / Volume, team);

    /// <summary>P(k) = a³ Σ_r ξ(r) e^(−ik·r), in place.</summary>
    public void ToPower(Octant correlation, Team team) => CosineTransform.Apply(correlation, CellVolume, team);

    /// <summary>The variance of a cell: ξ(0).</summary>
    public double Variance(Octant power, Team team) => power.Sum(team) / Volume;
}
