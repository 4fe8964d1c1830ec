namespace CovFlow.Models;

/// <summary>How a Gaussian spectrum was found.</summary>
/// <param name="ClippedShare">The share of modes whose exact Gaussian power was negative, and that were set to zero with no amends.</param>
/// <param name="Rescale">What the target was multiplied by, to have the variance of the user's distribution.</param>
/// <param name="FilterSquare">R² in the factor exp(−k²R²) that the target got for that reason. It is negative if power was added.</param>
internal sealed record SolverReport(
    SolverMethod Method, int Iterations, bool Converged, double ClippedShare = 0, double Rescale = 1, double FilterSquare = 0);

internal sealed record Solution(Octant GaussianPower, SolverReport Report);

/// <summary>The search for the Gaussian spectrum that gives a field the target's.</summary>
/// <param name="OnlyToNyquist">Whether the modes in the corners, beyond k_N, may be given up for the sake of those within.</param>
/// <param name="Filter">Whether a distribution's own variance is met by a small-scale filter, rather than by rescaling.</param>
internal sealed record GaussianSpectrum(
    Box Box, Distribution Distribution, SolverMethod Method, bool OnlyToNyquist, bool Filter, NonlinearPowerProbe Probe)
{
    /// <summary>A mode counts as matched when its power is this close to the target's.</summary>
    public const double MatchTolerance = 1e-3;

    private const double TrialTolerance = 3e-4, FinalTolerance = 1e-6;

    /// <summary>The most octants held at once, the target included.</summary>
    public int Octants => Distribution is GaussianDistribution || (!OnlyToNyquist && Method is SolverMethod.Auto or SolverMethod.Mehler)
        ? 3
        : 1 + MehlerSolver.Octants;

    /// <summary>Leaves the target as it was.</summary>
    public Solution Solve(Octant target, Team team)
    {
        if (Distribution.OwnVariance is not { } own)
            return SolveFreely(target, team);

        // With its variance free, the distribution's problem scales, so a solution can be scaled to the variance that it must have.
        double filter = 0, aim = own;
        for (int round = 1; ; round++)
        {
            if (Filter)
                filter = VarianceFilter.SquareFor(Box, target, aim, team);
            VarianceFilter.Apply(Box, target, filter, team);
            Solution solution = SolveFreely(target, team);
            VarianceFilter.Apply(Box, target, -filter, team);
            double rescale = own / Box.Variance(solution.GaussianPower, team);
            if (!Filter || Math.Abs(rescale - 1) < MatchTolerance / 10 || round == 4)
            {
                solution.GaussianPower.Scale(rescale, team);
                return solution with { Report = solution.Report with { Rescale = rescale, FilterSquare = filter } };
            }

            solution.GaussianPower.Dispose();
            aim *= rescale;
        }
    }

    private static Solution Of(Solved solved, SolverMethod method) =>
        new(solved.GaussianPower, new(method, solved.Iterations, solved.Converged));

    private Solution SolveFreely(Octant target, Team team)
    {
        var goal = new Goal(Box, Distribution, target);
        bool exact = Method is SolverMethod.Auto or SolverMethod.Mehler;
        if (Distribution is GaussianDistribution || (exact && !OnlyToNyquist))
        {
            Octant power = target.Clone(team);
            FieldModel.ToGaussianPower(Box, Distribution, power, team);
            return new(power, new(SolverMethod.Mehler, 1, Converged: true, FieldModel.Clip(power, team)));
        }

        if (OnlyToNyquist)
        {
            using var mehler = new MehlerSolver(Box.Shape, team);
            goal = WidestGoal(goal, mehler);
            if (exact)
                mehler.Iterate(goal, FinalTolerance);
            if (Method == SolverMethod.Mehler || (exact && mehler.Converged))
                return Of(mehler.Finish(), SolverMethod.Mehler);
        }

        return Method == SolverMethod.Distortion
            ? Of(DistortionSolver.Solve(goal, Probe, team), Method)
            : Of(ItamSolver.Solve(goal, team), SolverMethod.Itam);
    }

    /// <summary>
    /// The goal that is matched furthest out: with the corners if it can be, else without them, else with a smaller sphere still.
    /// </summary>
    private Goal WidestGoal(Goal goal, MehlerSolver mehler)
    {
        double nyquist = Box.NyquistRadius;
        mehler.Iterate(goal, TrialTolerance);
        if (mehler.MatchedRadius(goal, TrialTolerance) > nyquist)
            return goal;
        double matched = Try(nyquist), best = nyquist;

        // Giving up more is worth it only if it buys a clear gain.
        for (double low = Math.Max(matched * 1.1, nyquist / 4), high = nyquist; high - low > Math.Max(0.03 * nyquist, 0.5);)
        {
            double radius = best == nyquist ? low : (low + high) / 2;
            if (Try(radius) >= radius && mehler.Converged)
                best = low = radius;
            else
                high = radius;
        }

        if (goal.Radius != best)
            Try(best);
        return goal;

        double Try(double radius)
        {
            mehler.Retarget(goal, goal with { Radius = radius });
            goal = goal with { Radius = radius };
            mehler.Iterate(goal, TrialTolerance);
            return mehler.MatchedRadius(goal, TrialTolerance);
        }
    }
}
