namespace CovFlow.Inputs;

/// <summary>A user's field: a 3-D .npy array with sides that the transforms take.</summary>
internal sealed class FieldFile : IDisposable
{
    private readonly NpyFile array;

    private FieldFile(NpyFile array) => this.array = array;

    public string Path => array.Path;

    public GridShape Shape => GridShape.Of(axis => (int)array.Shape[axis]);

    public static FieldFile Open(string path)
    {
        var array = NpyFile.Open(path);
        string? rule = array.Shape.Select(side => GridSizes.FaultOf(side)).FirstOrDefault(fault => fault is not null);
        string? fault = array.Shape.Length != 3 ? "a field must have three axes." : rule is null ? null : $"a side {rule}";
        if (fault is null)
            return new FieldFile(array);
        array.Dispose();
        throw new InputException($"{path} has the shape {array.ShapeText}, but {fault}");
    }

    public void ReadInto(Grid<float> field, Team team) => team.For(Shape.X, (x, _) =>
    {
        int n = field.Shape.Z;
        float[] plane = new float[field.Shape.Y * n];
        array.Read((long)x * plane.Length, plane);
        int bad = Array.FindIndex(plane, value => !float.IsFinite(value));
        if (bad >= 0)
            throw new InputException(
                $"{Path}: element [{x}, {bad / n}, {bad % n}] is {plane[bad]} in float32. A field must be finite everywhere.");
        for (int y = 0; y < field.Shape.Y; y++)
            plane.AsSpan(y * n, n).CopyTo(field.Reals(x, y));
    });

    /// <summary>Reads the whole field into a grid of its own, which passes to the caller.</summary>
    public Grid<float> Load(Team team)
    {
        MemoryLimit.Find(null).Require(Grid<float>.BytesFor(Shape), $"Reading {Path}");
        var field = new Grid<float>(Shape);
        ReadInto(field, team);
        return field;
    }

    public void Dispose() => array.Dispose();
}
