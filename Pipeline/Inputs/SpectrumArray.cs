using static System.FormattableString;

namespace CovFlow.Inputs;

/// <summary>P on a grid's own modes, as an .npy array in the order of numpy's fftn, (N, N, N), or of its rfftn, (N, N, N/2 + 1).</summary>
internal static class SpectrumArray
{
    private const double Asymmetry = 1e-4;

    /// <summary>P by |kx|, |ky| and |kz|.</summary>
    public static Func<int, int, int, double> Read(string path, GridShape shape)
    {
        using var array = NpyFile.Open(path);
        GridAxis alongX = new(shape.X), alongY = new(shape.Y), alongZ = new(shape.Z);
        int extent = alongZ.Extent;
        long depth = array.Shape.LastOrDefault() == extent ? extent : shape.Z;
        if (!array.Shape.SequenceEqual([shape.X, shape.Y, depth]))
        {
            string shapes = $"({shape.X}, {shape.Y}, {shape.Z}) or ({shape.X}, {shape.Y}, {extent})";
            throw new InputException(
                $"{path} has the shape {array.ShapeText}, but the modes of this grid have {shapes}. A table of k and P must be text.");
        }

        float[][] octant = [.. Enumerable.Range(0, alongX.Extent).Select(_ => new float[alongY.Extent * extent])];
        double[] row = new double[depth];
        for (int x = 0; x < shape.X; x++)
        {
            for (int y = 0; y < shape.Y; y++)
            {
                array.Read((((long)x * shape.Y) + y) * depth, row);
                for (int z = x + y == 0 ? 1 : 0; z < depth; z++)
                {
                    if (row[z] is not (>= 0 and <= float.MaxValue))
                        throw new InputException(
                            Invariant($"{path}: P = {row[z]} at [{x}, {y}, {z}]. A power spectrum must be finite and cannot be negative."));

                    // Each mode's reflection into the octant comes before it in the file.
                    var folded = (X: alongX.Fold(x), Y: alongY.Fold(y), Z: alongZ.Fold(z));
                    ref float kept = ref octant[folded.X][(folded.Y * extent) + folded.Z];
                    if (folded == (x, y, z))
                        kept = (float)row[z];
                    else if (Math.Abs(kept - row[z]) > (Asymmetry * row[z]) + float.Epsilon)
                        throw NotEven(path, (x, y, z), row[z], folded, kept);
                }
            }
        }

        return (x, y, z) => octant[x][(y * extent) + z];
    }

    private static InputException NotEven(string path, (int X, int Y, int Z) mode, double power, (int X, int Y, int Z) twin, float other) =>
        new(Invariant($"{path}: P = {power:G5} at [{mode.X}, {mode.Y}, {mode.Z}] but {other:G5} at [{twin.X}, {twin.Y}, {twin.Z}]. ")
            + "P must be even along each axis, with k = 0 at [0, 0, 0]: average it over the reflections.");
}
