namespace CovFlow.Numerics;

/// <summary>The number of nodes along each axis. One number stands for a cube.</summary>
internal readonly record struct GridShape(int X, int Y, int Z)
{
    public int Longest => Math.Max(X, Math.Max(Y, Z));

    public int Shortest => Math.Min(X, Math.Min(Y, Z));

    public bool IsCube => X == Y && Y == Z;

    public long Cells => (long)X * Y * Z;

    public int this[int axis] => axis == 0 ? X : axis == 1 ? Y : Z;

    public static implicit operator GridShape(int size) => new(size, size, size);

    public static GridShape Of(Func<int, int> sizeAlong) => new(sizeAlong(0), sizeAlong(1), sizeAlong(2));

    public GridShape Times(int factor) => new(factor * X, factor * Y, factor * Z);

    public int[] ToArray() => [X, Y, Z];

    /// <summary>Something for each of x, y and z.</summary>
    public T[] ByAxis<T>(Func<GridAxis, T> make) => [make(new(X)), make(new(Y)), make(new(Z))];

    public override string ToString() => IsCube ? $"{X}³" : $"{X} × {Y} × {Z}";
}
