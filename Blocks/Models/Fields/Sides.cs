using System.Runtime.CompilerServices;

namespace CovFlow.Models;

/// <summary>The sides of a periodic box, or of a cube by one number, and so the lengths of its modes.</summary>
/// <remarks>k_f is the fundamental of the longest side.</remarks>
internal readonly record struct Sides
{
    private readonly double weightX, weightY, weightZ;

    public Sides(double x, double y, double z)
    {
        (X, Y, Z) = (x, y, z);
        (weightX, weightY, weightZ) = (Step(0) * Step(0), Step(1) * Step(1), Step(2) * Step(2));
    }

    public double X { get; }

    public double Y { get; }

    public double Z { get; }

    public double Longest => Math.Max(X, Math.Max(Y, Z));

    public double Shortest => Math.Min(X, Math.Min(Y, Z));

    /// <summary>In a cube, every |k|²/k_f² is a whole number.</summary>
    public bool IsCube => X == Y && Y == Z;

    public double this[int axis] => axis == 0 ? X : axis == 1 ? Y : Z;

    public static implicit operator Sides(double length) => new(length, length, length);

    /// <summary>Those of a grid whose cells are unit cubes.</summary>
    public static Sides Of(GridShape shape) => new(shape.X, shape.Y, shape.Z);

    /// <summary>The step between wavenumbers along an axis, over k_f.</summary>
    public double Step(int axis) => Longest / this[axis];

    /// <summary>|k|²/k_f² of the mode with these wavenumbers.</summary>
    [MethodImpl(Jit.Inline)]
    public double Square(int x, int y, int z) => (weightX * x * x) + (weightY * y * y) + (weightZ * z * z);

    public double[] ToArray() => [X, Y, Z];

    public override string ToString() =>
        IsCube ? FormattableString.Invariant($"{X}") : FormattableString.Invariant($"{X:G6} × {Y:G6} × {Z:G6}");
}
