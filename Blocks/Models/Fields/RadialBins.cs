using System.Numerics;

namespace CovFlow.Models;

/// <summary>Means over shells of unit width that, unlike <see cref="Shells"/>, run from k = 0 to the corners of the grid.</summary>
internal static unsafe class RadialBins
{
    public static int IndexOf(int x, int y, int z) => (int)(Math.Sqrt((x * x) + (y * y) + (z * z)) + 0.5);

    public static int CountFor(int size) => IndexOf(size / 2, size / 2, size / 2) + 1;

    public static double[] Average(Octant function, Team team) =>
        Average(function.Size, function.Extent, team, (x, z, row) => function.Row(x, z).CopyTo(row));

    /// <summary>V |δ_k|² of a transformed grid of δ.</summary>
    public static double[] Power<T>(Grid<T> modes, Box box, Team team)
        where T : unmanaged, INumberBase<T>
    {
        double norm = box.Volume / (box.Cells * box.Cells);
        return Average(box.Size, box.Size, team, (x, z, row) =>
        {
            T* mode = modes.Row(x, z);
            for (int y = 0; y < row.Length; y++)
            {
                double re = double.CreateTruncating(mode[y]), im = double.CreateTruncating(mode[modes.Half + y]);
                row[y] = norm * ((re * re) + (im * im));
            }
        });
    }

    /// <param name="rows">How many values kx and kz take: all N, or the N/2 + 1 of an octant.</param>
    private static double[] Average(int size, int rows, Team team, OctantRowAction fill)
    {
        int bins = CountFor(size);
        using var sums = new PartialSums(rows, 2 * bins);
        team.For(rows, (x, _) =>
        {
            Span<double> row = stackalloc double[(size / 2) + 1], sum = sums[x];
            for (int z = 0; z < rows; z++)
            {
                fill(x, z, row);
                for (int y = 0, rowCopies = rows == size ? 1 : Copies(x) * Copies(z); y < row.Length; y++)
                {
                    int bin = IndexOf(Math.Min(x, size - x), y, Math.Min(z, size - z)), weight = rowCopies * Copies(y);
                    sum[bin] += weight * row[y];
                    sum[bins + bin] += weight;
                }
            }
        });
        double[] total = sums.Total();
        return [.. Enumerable.Range(0, bins).Select(bin => total[bin] / Math.Max(1, total[bins + bin]))];

        int Copies(int index) => index == 0 || 2 * index == size ? 1 : 2;
    }
}
