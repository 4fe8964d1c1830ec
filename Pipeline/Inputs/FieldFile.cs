namespace CovFlow.Inputs;

/// <summary>A user's field: an (N, N, N) .npy array of a size that the transforms take.</summary>
internal sealed class FieldFile : IDisposable
{
    private readonly NpyFile array;

    private FieldFile(NpyFile array) => this.array = array;

    public string Path => array.Path;

    public int Size => (int)array.Shape[0];

    public static FieldFile Open(string path)
    {
        var array = NpyFile.Open(path);
        string? fault = array.Shape is not [var side, var second, var third] || second != side || third != side
            ? "a field must be a cube, (N, N, N)."
            : GridSizes.FaultOf(side) is { } rule ? $"its side {rule}" : null;
        if (fault is null)
            return new FieldFile(array);
        array.Dispose();
        throw new InputException($"{path} has the shape {array.ShapeText}, but {fault}");
    }

    public void ReadInto(Grid<float> field, Team team) => team.For(Size, (x, _) =>
    {
        int n = field.Size;
        float[] plane = new float[n * n];
        array.Read((long)x * plane.Length, plane);
        int bad = Array.FindIndex(plane, value => !float.IsFinite(value));
        if (bad >= 0)
            throw new InputException(
                $"{Path}: element [{x}, {bad / n}, {bad % n}] is {plane[bad]} in float32. A field must be finite everywhere.");
        for (int y = 0; y < n; y++)
            plane.AsSpan(y * n, n).CopyTo(field.Reals(x, y));
    });

    /// <summary>Reads the whole field into a grid of its own, which passes to the caller.</summary>
    public Grid<float> Load(Team team)
    {
        MemoryLimit.Find(null).Require(Grid<float>.BytesFor(Size), $"Reading {Path}");
        var field = new Grid<float>(Size);
        ReadInto(field, team);
        return field;
    }

    public void Dispose() => array.Dispose();
}
