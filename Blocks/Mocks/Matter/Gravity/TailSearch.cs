namespace CovFlow.Mocks;

/// <summary>Finds the power of a <see cref="GammaDensity"/> at which trial mocks have some <see cref="TailMeasures"/>.</summary>
/// <remarks>
/// The measures come from rare peaks, so a small sample is noisy and mostly too low. The search is made on one all the same. A large
/// sample then shows by how much it is off, and the search goes on with that correction.
/// </remarks>
/// <param name="target">The spectrum that the solver's grid must have.</param>
/// <param name="greatestK">Where the measures' filters are cut off.</param>
internal sealed class TailSearch(FieldSolver solver, Octant target, PilotRun pilot, double greatestK, Team team)
{
    private const double HeaviestPower = -0.2, FirstPower = 0.3, LightestPower = 3, UsualSlope = -3;
    private const double RoughTolerance = 0.05, Tolerance = 0.015, FewCells = 1 << 24, ManyCells = 1 << 28;
    private const int MostSteps = 6;

    private readonly List<(double Power, TailMeasures Measures)> trials = [];

    /// <param name="progress">Is told the share of the work that is done.</param>
    public (double Power, TailMeasures Reached) Find(TailMeasures wanted, Action<double> progress)
    {
        const double SearchShare = 0.1;
        progress(0);
        trials.Add((FirstPower, Measure(FirstPower, FewCells)));
        var (rough, small) = Approach(measures => measures.Excess(wanted), RoughTolerance);
        TailMeasures large = Measure(rough, ManyCells, share => progress(SearchShare + ((1 - (2 * SearchShare)) * share)));
        var (power, last) = Approach(measures => measures.Corrected(small, large).Excess(wanted), Tolerance);
        progress(1);
        return (power, last.Corrected(small, large));
    }

    /// <summary>The secant method. The excess falls smoothly with the power, since every trial has the same phases.</summary>
    private (double Power, TailMeasures Measures) Approach(Func<TailMeasures, double> excessOf, double tolerance)
    {
        for (int step = 0; ; step++)
        {
            var nearest = trials.OrderBy(trial => Math.Abs(excessOf(trial.Measures))).ToArray();
            var best = nearest[0];
            double excess = excessOf(best.Measures);
            double slope = nearest is [_, var next, ..] ? (excess - excessOf(next.Measures)) / (best.Power - next.Power) : UsualSlope;
            double change = -excess / (slope < 0 ? slope : UsualSlope);
            double power = Math.Round(Math.Clamp(best.Power + change, HeaviestPower, LightestPower), 3);
            if (Math.Abs(excess) < tolerance || step == MostSteps || trials.Any(trial => trial.Power == power))
                return best;
            trials.Add((power, Measure(power, FewCells)));
        }
    }

    private TailMeasures Measure(double power, double cells, Action<double>? progress = null)
    {
        Box box = solver.Box;
        FieldSolver trial = solver with { Distribution = new GammaDensity(power) };
        using var model = new FieldModel(box, trial.Distribution, trial.Problem.Solve(target, team).GaussianPower, team);
        using var amplitudes = new ModeAmplitudes(model.GaussianPower, box.Volume, team);
        var field = GridLease.Field(box);
        var waves = new LongWaves(field);
        IStep[] steps =
        [
            new DrawModes(field, new GaussianModes(amplitudes)),
            waves,
            new InverseTransform(field),
            new LocalTransform(field, LocalTransform.KernelOf(model.Map)),
        ];
        using var run = new SideRun(box, steps, team, field);
        using var moments = new SmoothedMoments(box, pilot.Radius, greatestK, solver.InterpolationOrder, team);
        using var scatter = new BandScatter(box, pilot.BandK, greatestK, smoothing: 0, solver.InterpolationOrder, team);
        int boxes = (int)Math.Ceiling(cells / box.Cells);
        for (int index = 0; index < boxes; index++)
        {
            progress?.Invoke((double)index / boxes);
            Grid<float> contrast = run.Make(index).Field;
            scatter.Add(contrast, unit: 1, waves.Modes, team);
            moments.Add(contrast, team);
        }

        return new(moments.ExcessKurtosis, scatter.RelativeVariance);
    }
}
