namespace CovFlow.Stages;

/// <summary>A function of the distance from the centre of the box, on its nodes: by the whole number r²/a².</summary>
internal sealed class RadialTable(Box box, Func<double, double> function)
{
    private readonly float[] values =
        [.. Enumerable.Range(0, (3 * box.Size * box.Size / 4) + 1).Select(square => (float)function(box.Spacing * Math.Sqrt(square)))];

    public static long BytesFor(int size) => 3L * size * size / 4 * sizeof(float);

    public float At(int x, int y, int z) => values[Square(x) + Square(y) + Square(z)];

    /// <summary>Writes the values along the row (x, y).</summary>
    public unsafe void FillRow(int x, int y, float* row)
    {
        int half = box.Size / 2;
        ReadOnlySpan<float> line = values.AsSpan(Square(x) + Square(y));
        row[0] = line[half * half];
        for (int offset = 0; offset < half; offset++)
            row[half + offset] = row[half - offset] = line[offset * offset];
    }

    private int Square(int index) => (index - (box.Size / 2)) * (index - (box.Size / 2));
}
