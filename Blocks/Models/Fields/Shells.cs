using System.Runtime.CompilerServices;

namespace CovFlow.Models;

/// <summary>The bins of |k| of a spectrum. Each holds the modes with low ≤ |k| &lt; high; none is empty, and none holds k = 0.</summary>
/// <remarks>Predictions and measurements go through the same sum, so they see the same modes.</remarks>
internal sealed class Shells
{
    /// <summary>A mode this close to an edge, as a share of k², lies on it, whichever way the edge was rounded.</summary>
    private const double EdgeTolerance = 1e-11;

    private readonly Box box;

    /// <summary>The |k|²/k_f² at which the first shell starts, and then those at which each ends.</summary>
    private readonly double[] limits;

    /// <summary>For a cube, by |k|²/k_f²: the shell's number from 1, or 0 for the modes below the first.</summary>
    private readonly ushort[]? shellOfSquare;
    private double[]? modes, wavenumbers;

    /// <summary>The usual shells: i = 1 … N/2 − 1 holds i − ½ ≤ |k|/k_f &lt; i + ½.</summary>
    public Shells(Box box)
        : this(box, [.. Enumerable.Range(0, (int)box.NyquistRadius).Select(i => (i + 0.5) * box.Fundamental)])
    {
        (Radius, AreChosen) = (Count + 0.5, false);
    }

    /// <param name="edges">Rising, in h/Mpc, up to the Nyquist frequency. The bins that hold no mode are left out.</param>
    public Shells(Box box, IReadOnlyList<double> edges)
    {
        this.box = box;
        List<(double Low, double High)> kept = [], empty = [];
        foreach (var bin in edges.Zip(edges.Skip(1)))
            (HoldsAMode(SquareOf(bin.First), SquareOf(bin.Second)) ? kept : empty).Add(bin);

        (Edges, Empty) = (kept, empty);
        limits = kept.Count == 0 ? [0] : [SquareOf(kept[0].Low), .. kept.Select(bin => SquareOf(bin.High))];
        Radius = Math.Sqrt(Math.Max(0, limits[^1] - (box.Sides.IsCube ? 0.5 : 0)));
        Extent = (int)Math.Ceiling(Math.Sqrt(limits[^1]));
        if (box.Sides.IsCube)
            shellOfSquare = [.. Enumerable.Range(0, (int)limits[^1]).Select(square => checked((ushort)(IndexOf(square) + 1)))];
    }

    public Box Box => box;

    public int Count => Edges.Count;

    /// <summary>Those of each shell, in h/Mpc.</summary>
    public IReadOnlyList<(double Low, double High)> Edges { get; }

    /// <summary>The bins that were asked for, but hold no mode.</summary>
    public IReadOnlyList<(double Low, double High)> Empty { get; }

    /// <summary>Whether the edges are the user's own.</summary>
    public bool AreChosen { get; } = true;

    /// <summary>How many wavenumbers along the longest side, from 0, lie within the last shell's outer edge.</summary>
    public int Extent { get; }

    /// <summary>|k|/k_f just beyond the last shell's modes.</summary>
    public double Radius { get; }

    public ModeSphere Sphere => box.Within(Radius);

    /// <summary>From the <see cref="Edges"/> of other shells, of a box with the same modes.</summary>
    public static Shells OfBins(Box box, IEnumerable<(double Low, double High)> bins) =>
        new(box, [.. bins.SelectMany(bin => (double[])[bin.Low, bin.High]).Distinct()]);

    /// <summary>The number of modes in each shell, counting both k and −k.</summary>
    public double[] Modes(Team team) => modes ??= Sum(team, (_, _, row) => row.Fill(1));

    /// <summary>The mean |k| of each shell, in h/Mpc.</summary>
    public double[] Wavenumbers(Team team) => wavenumbers ??= Average(team, (x, z, row) =>
    {
        for (int y = 0; y < row.Length; y++)
            row[y] = box.Wavenumber(x, y, z);
    });

    /// <summary>The index, from 0, of the shell with this |k|²/k_f²; −1 before the first, <see cref="Count"/> beyond the last.</summary>
    public int IndexOf(double square)
    {
        int found = Array.BinarySearch(limits, square);
        return found >= 0 ? found : ~found - 1;
    }

    /// <summary>How many values of ky, from 0, lie within the shells in the row (kx, kz).</summary>
    public int RowLength(int x, int z) => FirstFrom(limits[^1], x, z);

    public double[] Average(Team team, Octant function) => Average(team, (x, z, row) => function.Row(x, z)[..row.Length].CopyTo(row));

    /// <summary>
    /// The mean over each shell of a function that is even along each axis, which <paramref name="fill"/> writes row by row.
    /// </summary>
    public double[] Average(Team team, OctantRowAction fill) => [.. Sum(team, fill).Zip(Modes(team), (sum, count) => sum / count)];

    /// <summary>Adds weight · row[ky], and the same for −ky, to the sum of its shell. Sum 0 collects the modes before the first.</summary>
    [MethodImpl(Jit.Kernel)]
    public void Add<T>(int x, int z, ReadOnlySpan<T> row, double weight, Span<double> sums)
        where T : struct, System.Numerics.INumberBase<T>
    {
        if (shellOfSquare is null)
        {
            AddInACuboid(x, z, row, weight, sums);
            return;
        }

        ReadOnlySpan<ushort> shells = shellOfSquare.AsSpan((x * x) + (z * z));
        sums[shells[0]] += weight * double.CreateTruncating(row[0]);
        for (int y = 1; y < row.Length; y++)
            sums[shells[y * y]] += 2 * weight * double.CreateTruncating(row[y]);
    }

    [MethodImpl(Jit.Kernel)]
    private void AddInACuboid<T>(int x, int z, ReadOnlySpan<T> row, double weight, Span<double> sums)
        where T : struct, System.Numerics.INumberBase<T>
    {
        Sides sides = box.Sides;
        int passed = IndexOf(sides.Square(x, 0, z)) + 1;
        sums[passed] += weight * double.CreateTruncating(row[0]);
        for (int y = 1; y < row.Length; y++)
        {
            double square = sides.Square(x, y, z);
            while (square >= limits[passed])
                passed++;
            sums[passed] += 2 * weight * double.CreateTruncating(row[y]);
        }
    }

    /// <summary>The least ky at which |k|²/k_f² is not below a square, in the row (kx, kz).</summary>
    private int FirstFrom(double square, int x, int z)
    {
        int y = (int)(Math.Sqrt(Math.Max(0, square - box.Square(x, 0, z))) / box.Sides.Step(1));
        return box.Square(x, y, z) < square ? y + 1 : y;
    }

    private bool HoldsAMode(double lowSquare, double highSquare)
    {
        for (int x = 0; box.Square(x, 0, 0) < highSquare && lowSquare < highSquare; x++)
        {
            for (int z = 0; box.Square(x, 0, z) < highSquare; z++)
            {
                if (box.Square(x, FirstFrom(lowSquare, x, z), z) < highSquare)
                    return true;
            }
        }

        return false;
    }

    /// <summary>The |k|²/k_f² of an edge, kept above 0 and up to that of the Nyquist frequency. In a cube it is made whole.</summary>
    private double SquareOf(double k)
    {
        double radius = Math.Clamp(k / box.Fundamental, 0.5, box.NyquistRadius), square = radius * radius * (1 - EdgeTolerance);
        return box.Sides.IsCube ? Math.Ceiling(square) : square;
    }

    private double[] Sum(Team team, OctantRowAction fill)
    {
        using var sums = new PartialSums(Extent, Count + 1);
        team.For(Extent, (x, _) =>
        {
            Span<double> row = stackalloc double[Extent];
            for (int z = 0, length; (length = RowLength(x, z)) > 0; z++)
            {
                fill(x, z, row[..length]);
                Add<double>(x, z, row[..length], (x == 0 ? 1 : 2) * (z == 0 ? 1 : 2), sums[x]);
            }
        });
        return sums.Total()[1..];
    }
}
