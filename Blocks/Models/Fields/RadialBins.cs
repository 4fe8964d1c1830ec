using System.Numerics;
using System.Runtime.CompilerServices;

namespace CovFlow.Models;

/// <summary>Means over shells of width k_f that, unlike <see cref="Shells"/>, run from k = 0 to the corners of a grid.</summary>
internal sealed unsafe class RadialBins(GridShape shape)
{
    private readonly Sides sides = Sides.Of(shape);

    public static double[] Average(Octant function, Team team) =>
        new RadialBins(function.Shape).Average(isFolded: true, team, (x, z, row) => function.Row(x, z).CopyTo(row));

    /// <summary>V |δ_k|² of a transformed grid of δ.</summary>
    public static double[] Power<T>(Grid<T> modes, Box box, Team team)
        where T : unmanaged, INumberBase<T>
    {
        double norm = box.Volume / (box.Cells * box.Cells);
        return new RadialBins(box.Shape).Average(isFolded: false, team, (x, z, row) =>
        {
            T* mode = modes.ModeRow(x, z);
            for (int y = 0; y < row.Length; y++)
            {
                double re = double.CreateTruncating(mode[y]), im = double.CreateTruncating(mode[modes.Half + y]);
                row[y] = norm * ((re * re) + (im * im));
            }
        });
    }

    [MethodImpl(Jit.Inline)]
    public int IndexOf(int x, int y, int z) => (int)(Math.Sqrt(sides.Square(x, y, z)) + 0.5);

    /// <summary>The function of a mode that has the mean of its shell.</summary>
    public Func<int, int, int, double> ByMode(double[] means) => (x, y, z) => means[IndexOf(x, y, z)];

    /// <param name="isFolded">Whether kx and kz take only the N/2 + 1 values of an octant.</param>
    private double[] Average(bool isFolded, Team team, OctantRowAction fill)
    {
        GridAxis alongX = new(shape.X), alongY = new(shape.Y), alongZ = new(shape.Z);
        int bins = IndexOf(alongX.Half, alongY.Half, alongZ.Half) + 1;
        var (planes, rows) = isFolded ? (alongX.Extent, alongZ.Extent) : (shape.X, shape.Z);
        using var sums = new PartialSums(planes, 2 * bins);
        team.For(planes, (x, _) =>
        {
            Span<double> row = stackalloc double[alongY.Extent], sum = sums[x];
            for (int z = 0; z < rows; z++)
            {
                fill(x, z, row);
                int copies = isFolded ? alongX.Copies(x) * alongZ.Copies(z) : 1;
                Add(alongX.Wavenumber(x), alongZ.Wavenumber(z), row, copies, sum[..bins], sum[bins..]);
            }
        });
        double[] total = sums.Total();
        return [.. Enumerable.Range(0, bins).Select(bin => total[bin] / Math.Max(1, total[bins + bin]))];
    }

    [MethodImpl(Jit.Kernel)]
    private void Add(int kx, int kz, ReadOnlySpan<double> row, double copies, Span<double> sums, Span<double> weights)
    {
        var alongY = new GridAxis(shape.Y);
        for (int y = 0; y < row.Length; y++)
        {
            int bin = IndexOf(kx, y, kz);
            double weight = copies * alongY.Copies(y);
            sums[bin] += weight * row[y];
            weights[bin] += weight;
        }
    }
}
