using System.Runtime.CompilerServices;

namespace CovFlow.Models;

/// <summary>Inverts the correlation map exactly, and finds the least excess over the wanted power that leaves no mode negative.</summary>
/// <remarks>
/// The inverse G of wanted + excess is the gradient of a convex function of the excess, so projected descent converges:
/// excess ← max(0, excess − slope·G). Its curvature varies far less than that of the forward map, and with momentum some twenty
/// steps do what takes a hundred and more by scaling the Gaussian spectrum.
/// </remarks>
internal sealed class MehlerSolver(GridShape shape, Team team) : IDisposable
{
    /// <summary>The excess, the one before it, and the Gaussian spectrum.</summary>
    public const int Octants = 3;

    private const int MostIterations = 200;
    private const double Momentum = 0.45;

    private readonly Octant excess = new(shape), previous = new(shape), gaussian = new(shape);
    private bool isExact;

    public int Iterations { get; private set; }

    public bool Converged { get; private set; }

    /// <summary>Carries on from the last call, until no mode's power moves by more than the tolerance.</summary>
    public void Iterate(Goal goal, double tolerance)
    {
        double floor = goal.Floor(team);
        bool settled = false;
        for (int step = 0; step < MostIterations && !settled; step++, Iterations++)
        {
            gaussian.ForRows(team, (x, z, row) => LookAhead(goal, x, z, row, step == 0 ? 0 : Momentum));
            (double rate, isExact) = TemperedInverse.Apply(goal.Box, goal.Distribution, gaussian, team);
            settled = gaussian.MaxRows(team, (x, z, row) => Descend(goal, x, z, row, rate, floor)) < tolerance;
        }

        Converged = settled && isExact;
    }

    /// <summary>The |k|/k_f out to which every mode has the goal's target, to the tolerance; 0 if it is too anticorrelated.</summary>
    public double MatchedRadius(Goal goal, double tolerance) =>
        !isExact ? 0 : Math.Min(goal.Radius, goal.MatchedRadius((x, y, z) => excess[x, y, z], tolerance, team));

    /// <summary>
    /// Moves to a goal with another radius. The excess takes up the change, so that the next steps start from the same field.
    /// </summary>
    public void Retarget(Goal from, Goal to) => excess.ForRows(team, (x, z, row) =>
    {
        Span<double> target = from.Target.Row(x, z);
        int before = from.RowLength(x, z), after = to.RowLength(x, z);
        for (int y = Math.Min(before, after); y < Math.Max(before, after); y++)
            row[y] = Math.Max(0, row[y] + (after < before ? target[y] : -target[y]));
    });

    /// <summary>Hands over the solution, and frees the rest. The solver is then spent.</summary>
    public Solved Finish()
    {
        // Where there is an excess, what is left of the Gaussian power is only the error of the last step.
        gaussian.ForRows(team, (x, z, row) =>
        {
            Span<double> extra = excess.Row(x, z);
            for (int y = 0; y < row.Length; y++)
                row[y] = extra[y] > 0 ? 0 : Math.Max(0, row[y]);
        });
        gaussian[0, 0, 0] = 0;
        previous.Dispose();
        return new(gaussian.Clone(team), Iterations, Converged);
    }

    public void Dispose()
    {
        excess.Dispose();
        previous.Dispose();
        gaussian.Dispose();
    }

    /// <summary>Moves the excess on by its momentum, and writes the field's spectrum that results.</summary>
    [MethodImpl(Jit.Kernel)]
    private void LookAhead(Goal goal, int x, int z, Span<double> row, double momentum)
    {
        goal.WriteWanted(x, z, row);
        Span<double> now = excess.Row(x, z), before = previous.Row(x, z);
        for (int y = 0; y < row.Length; y++)
        {
            // Overshooting into negative power could leave the field with no variance to map by.
            (now[y], before[y]) = (double.MaxNative(now[y] + (momentum * (now[y] - before[y])), -row[y]), now[y]);
            row[y] += now[y];
        }
    }

    /// <returns>The largest relative change in the row.</returns>
    [MethodImpl(Jit.Kernel)]
    private double Descend(Goal goal, int x, int z, Span<double> gaussianRow, double rate, double floor)
    {
        Span<double> now = excess.Row(x, z), target = goal.Target.Row(x, z);
        double largest = 0;
        for (int y = 0; y < now.Length; y++)
        {
            // The mean of ν is held at zero, whatever power that leaves the field at k = 0.
            double next = now[y] - (rate * gaussianRow[y]);
            if (x + y + z > 0)
            {
                next = double.MaxNative(next, 0);
                largest = double.MaxNative(Math.Abs(next - now[y]) / (target[y] + next + floor), largest);
            }

            now[y] = next;
        }

        return largest;
    }
}
