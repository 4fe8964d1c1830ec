namespace CovFlow.Models;

/// <summary>A position in Mpc/h.</summary>
internal readonly record struct Point(double X, double Y, double Z)
{
    public double Length => Math.Sqrt((X * X) + (Y * Y) + (Z * Z));

    public double this[int axis] => axis == 0 ? X : axis == 1 ? Y : Z;

    public static Point Of(Func<int, double> coordinate) => new(coordinate(0), coordinate(1), coordinate(2));

    public Point Times(double factor) => new(factor * X, factor * Y, factor * Z);

    public double[] ToArray() => [X, Y, Z];
}
