using System.Runtime.CompilerServices;

namespace CovFlow.Models;

/// <summary>
/// What a solver is asked for: a Gaussian spectrum, nowhere negative, whose field has the wanted power on every mode that it can.
/// </summary>
/// <remarks>
/// The transform spreads power to all modes, so a mode may get too much even with no Gaussian power of its own. A solution has each
/// mode either at its wanted power, or above it with no Gaussian power.
/// </remarks>
/// <param name="Radius">Modes with |k|/k_f beyond this want no power, which leaves the most room for those within.</param>
internal sealed record Goal(Box Box, Distribution Distribution, Octant Target, double Radius = double.PositiveInfinity)
{
    /// <summary>Power this far below the mean is lost in the rounding of float32 fields, and is not matched in proportion.</summary>
    private const double Negligible = 1e-10;

    /// <summary>How many values of ky, from 0, are within the radius in the row (kx, kz).</summary>
    public int RowLength(int x, int z)
    {
        double room = (Radius * Radius) - Box.Square(x, 0, 0) - Box.Square(0, 0, z);
        return room < 0 ? 0 : (int)Math.Min(Target.Y.Half, Math.Sqrt(room) / Box.Sides.Step(1)) + 1;
    }

    public void WriteWanted(int x, int z, Span<double> row)
    {
        int length = RowLength(x, z);
        Target.Row(x, z)[..length].CopyTo(row);
        row[length..].Clear();
    }

    /// <summary>What is added to a mode's power before an error is taken in proportion to it.</summary>
    public double Floor(Team team) => Negligible * Target.Sum(team) / Target.Cells;

    /// <summary>
    /// The |k|/k_f below which every mode's relative excess, as <paramref name="excess"/> gives it, is within the tolerance.
    /// </summary>
    public double MatchedRadius(Func<int, int, int, double> excess, double tolerance, Team team)
    {
        double floor = Floor(team);
        return Math.Sqrt(-Target.MaxRows(team, [MethodImpl(Jit.Kernel)] (x, z, row) =>
        {
            for (int y = x + z == 0 ? 1 : 0; y < row.Length; y++)
            {
                if (!(Math.Abs(excess(x, y, z)) <= tolerance * (row[y] + floor)))
                    return -Box.Square(x, y, z);
            }

            return double.NegativeInfinity;
        }));
    }
}

/// <summary>A Gaussian spectrum, with the steps that it took. The octant passes to the receiver.</summary>
internal sealed record Solved(Octant GaussianPower, int Iterations, bool Converged);
