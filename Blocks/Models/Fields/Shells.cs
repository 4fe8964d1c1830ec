using System.Runtime.CompilerServices;

namespace CovFlow.Models;

/// <summary>The bins of |k| of a spectrum. Each holds the modes with low ≤ |k| &lt; high; none is empty, and none holds k = 0.</summary>
/// <remarks>
/// Membership is decided in integers, and predictions and measurements go through the same sum, so they see the same modes.
/// </remarks>
internal sealed class Shells
{
    /// <summary>A mode this close to an edge, as a share of k², lies on it, whichever way the edge was rounded.</summary>
    private const double EdgeTolerance = 1e-11;

    private readonly Box box;

    /// <summary>By |k|²/k_f²: the shell's number from 1, or 0 for the modes below the first.</summary>
    private readonly ushort[] shellOfSquare;
    private double[]? modes, wavenumbers;

    /// <summary>The usual shells: i = 1 … N/2 − 1 holds i − ½ ≤ |k|/k_f &lt; i + ½.</summary>
    public Shells(Box box)
        : this(box, [.. Enumerable.Range(0, box.Size / 2).Select(i => (i + 0.5) * box.Fundamental)])
    {
        (Radius, AreChosen) = (Count + 0.5, false);
    }

    /// <param name="edges">Rising, in h/Mpc, up to the Nyquist frequency. The bins that hold no mode are left out.</param>
    public Shells(Box box, IReadOnlyList<double> edges)
    {
        this.box = box;
        List<(double Low, double High)> kept = [], empty = [];
        List<ushort> membership = [];
        foreach (var (low, high) in edges.Zip(edges.Skip(1)))
        {
            int first = FirstSquareFrom(low), count = FirstSquareFrom(high) - first;
            if (!Enumerable.Range(first, count).Any(IsSumOfThreeSquares))
            {
                empty.Add((low, high));
                continue;
            }

            kept.Add((low, high));
            membership.AddRange(Enumerable.Repeat((ushort)0, first - membership.Count));
            membership.AddRange(Enumerable.Repeat(checked((ushort)kept.Count), count));
        }

        shellOfSquare = [.. membership];
        (Edges, Empty) = (kept, empty);
        Extent = RowLength(0, 0);
        Radius = Math.Sqrt(Math.Max(0, shellOfSquare.Length - 0.5));
    }

    public Box Box => box;

    public int Count => Edges.Count;

    /// <summary>Those of each shell, in h/Mpc.</summary>
    public IReadOnlyList<(double Low, double High)> Edges { get; }

    /// <summary>The bins that were asked for, but hold no mode.</summary>
    public IReadOnlyList<(double Low, double High)> Empty { get; }

    /// <summary>Whether the edges are the user's own.</summary>
    public bool AreChosen { get; } = true;

    /// <summary>How many wavenumbers along an axis, from 0, lie within the last shell's outer edge.</summary>
    public int Extent { get; }

    /// <summary>|k|/k_f just beyond the last shell's modes.</summary>
    public double Radius { get; }

    /// <summary>The number of modes in each shell, counting both k and −k.</summary>
    public double[] Modes(Team team) => modes ??= Sum(team, (_, _, row) => row.Fill(1));

    /// <summary>The mean |k| of each shell, in h/Mpc.</summary>
    public double[] Wavenumbers(Team team) => wavenumbers ??= Average(team, (x, z, row) =>
    {
        for (int y = 0; y < row.Length; y++)
            row[y] = box.Fundamental * Math.Sqrt((x * x) + (y * y) + (z * z));
    });

    /// <summary>The index, from 0, of the shell with this |k|²/k_f²; −1 before the first, <see cref="Count"/> beyond the last.</summary>
    public int IndexOf(int square) => square < shellOfSquare.Length ? shellOfSquare[square] - 1 : Count;

    /// <summary>How many values of ky, from 0, lie within the shells in the row (kx, kz).</summary>
    public int RowLength(int x, int z)
    {
        int room = shellOfSquare.Length - 1 - (x * x) - (z * z);
        return room < 0 ? 0 : (int)Math.Sqrt(room) + 1;
    }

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
        ReadOnlySpan<ushort> shells = shellOfSquare.AsSpan((x * x) + (z * z));
        sums[shells[0]] += weight * double.CreateTruncating(row[0]);
        for (int y = 1; y < row.Length; y++)
            sums[shells[y * y]] += 2 * weight * double.CreateTruncating(row[y]);
    }

    /// <summary>Legendre's theorem: all whole numbers are, but those of the form 4ᵃ(8b + 7).</summary>
    private static bool IsSumOfThreeSquares(int square)
    {
        while (square % 4 == 0)
            square /= 4;
        return square % 8 != 7;
    }

    /// <summary>The least whole |k|²/k_f² that is not below a wavenumber, from 1 to that of the Nyquist frequency.</summary>
    private int FirstSquareFrom(double k)
    {
        double square = Math.Pow(k / box.Fundamental, 2) * (1 - EdgeTolerance);
        return (int)Math.Clamp(Math.Ceiling(square), 1, box.Size * box.Size / 4);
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
