using static System.FormattableString;

namespace CovFlow.Inputs;

/// <summary>P on a grid's own modes, as an .npy array in the order of numpy's fftn, (N, N, N), or of its rfftn, (N, N, N/2 + 1).</summary>
internal static class SpectrumArray
{
    private const double Asymmetry = 1e-4;

    /// <summary>P by |kx|, |ky| and |kz|.</summary>
    public static Func<int, int, int, double> Read(string path, int size)
    {
        using var array = NpyFile.Open(path);
        int extent = (size / 2) + 1;
        if (array.Shape is not [var first, var second, var depth] || first != size || second != size || (depth != size && depth != extent))
            throw new InputException(
                $"{path} has the shape {array.ShapeText}, but the modes of this grid have ({size}, {size}, {size}) or ({size}, {size}, {extent}). A table of k and P must be text.");

        float[][] octant = [.. Enumerable.Range(0, extent).Select(_ => new float[extent * extent])];
        double[] row = new double[depth];
        for (int x = 0; x < size; x++)
        {
            for (int y = 0; y < size; y++)
            {
                array.Read((((long)x * size) + y) * depth, row);
                for (int z = x + y == 0 ? 1 : 0; z < depth; z++)
                {
                    if (row[z] is not (>= 0 and <= float.MaxValue))
                        throw new InputException(
                            Invariant($"{path}: P = {row[z]} at [{x}, {y}, {z}]. A power spectrum must be finite and cannot be negative."));

                    // Each mode's reflection into the octant comes before it in the file.
                    ref float kept = ref octant[Fold(x)][(Fold(y) * extent) + Fold(z)];
                    if (x < extent && y < extent && z < extent)
                        kept = (float)row[z];
                    else if (Math.Abs(kept - row[z]) > (Asymmetry * row[z]) + float.Epsilon)
                        throw new InputException(Invariant(
                            $"{path}: P = {row[z]:G5} at [{x}, {y}, {z}] but {kept:G5} at [{Fold(x)}, {Fold(y)}, {Fold(z)}]. P must be even along each axis, with k = 0 at [0, 0, 0]: average it over the reflections."));
                }
            }
        }

        return (x, y, z) => octant[x][(y * extent) + z];

        int Fold(int index) => Math.Min(index, size - index);
    }
}
