using System.Runtime.CompilerServices;

namespace CovFlow.Models;

/// <summary>Shell i = 1 … N/2 − 1 holds the modes with i − ½ ≤ |k|/k_f &lt; i + ½. Arrays start at shell 1.</summary>
/// <remarks>
/// Membership is decided in integers, and predictions and measurements go through the same sum, so they see the same modes.
/// </remarks>
internal sealed class Shells(Box box)
{
    private readonly ushort[] shellOfSquare = Membership(box.Size / 2);
    private double[]? modes, wavenumbers;

    public Box Box => box;

    public int Count => (box.Size / 2) - 1;

    /// <summary>|k|/k_f at the outer edge of the last shell.</summary>
    public double Radius => Count + 0.5;

    /// <summary>The number of modes in each shell, counting both k and −k.</summary>
    public double[] Modes(Team team) => modes ??= Sum(team, (_, _, row) => row.Fill(1));

    /// <summary>The mean |k| of each shell, in h/Mpc.</summary>
    public double[] Wavenumbers(Team team) => wavenumbers ??= Average(team, (x, z, row) =>
    {
        for (int y = 0; y < row.Length; y++)
            row[y] = box.Fundamental * Math.Sqrt((x * x) + (y * y) + (z * z));
    });

    /// <summary>The index, from 0, of the shell with this |k|²/k_f²; −1 at k = 0, and <see cref="Count"/> beyond the last.</summary>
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

    /// <summary>Adds weight · row[ky], and the same for −ky, to the sum of its shell. Sum 0 collects k = 0.</summary>
    [MethodImpl(Jit.Kernel)]
    public void Add<T>(int x, int z, ReadOnlySpan<T> row, double weight, Span<double> sums)
        where T : struct, System.Numerics.INumberBase<T>
    {
        ReadOnlySpan<ushort> shells = shellOfSquare.AsSpan((x * x) + (z * z));
        sums[shells[0]] += weight * double.CreateTruncating(row[0]);
        for (int y = 1; y < row.Length; y++)
            sums[shells[y * y]] += 2 * weight * double.CreateTruncating(row[y]);
    }

    /// <summary>(i − ½)² ≤ s &lt; (i + ½)² holds for whole s from i² − i + 1 to i² + i.</summary>
    private static ushort[] Membership(int nyquist)
    {
        ushort[] shells = new ushort[(nyquist * (nyquist - 1)) + 1];
        for (int i = 1; i < nyquist; i++)
            shells.AsSpan((i * i) - i + 1, 2 * i).Fill((ushort)i);
        return shells;
    }

    private double[] Sum(Team team, OctantRowAction fill)
    {
        using var sums = new PartialSums(Count + 1, Count + 1);
        team.For(Count + 1, (x, _) =>
        {
            Span<double> row = stackalloc double[Count + 1];
            for (int z = 0, length; (length = RowLength(x, z)) > 0; z++)
            {
                fill(x, z, row[..length]);
                Add<double>(x, z, row[..length], (x == 0 ? 1 : 2) * (z == 0 ? 1 : 2), sums[x]);
            }
        });
        return sums.Total()[1..];
    }
}
