namespace CovFlow.Mocks;

/// <summary>Chooses the tail of a <see cref="GammaDensity"/> so that the mocks are as far from Gaussian as a pilot run is.</summary>
/// <remarks>
/// The measure is the kurtosis of what the user receives, after a Gaussian smoothing. It is an integral of the trispectrum, as the
/// covariance of P(k) is.
/// </remarks>
/// <param name="Linear">The linear spectrum at the redshift.</param>
internal sealed record GravityTail(Cosmology Cosmology, PowerSpectrum Linear, double Redshift)
{
    /// <summary>In Mpc/h. It weighs the wavenumbers up to about 0.5 h/Mpc, and the pilot resolves it.</summary>
    private const double UsualRadius = 4;

    private const double HeaviestPower = -0.2, FirstPower = 0.3, LightestPower = 3, Tolerance = 0.015, NoticeableMiss = 0.15;
    private const double PilotShare = 0.6, CellsATrial = 1 << 26;
    private const int MostTrials = 7, LargestTrialGrid = 128;

    /// <summary>The name of its calibration. Each tracer's field has its own.</summary>
    public string Name { get; init; } = "gravity_tail";

    public static long Bytes => Math.Max(PilotRun.Bytes, 4 * Grid<float>.BytesFor(LargestTrialGrid));

    /// <summary>The distribution for a solver and its spectrum.</summary>
    public GammaDensity Choose(FieldSolver solver, GridSpectrum spectrum, SetUp setUp, bool quietly)
    {
        // The radius stays near the cell, so that both the mocks and the pilot resolve it.
        double cell = solver.Box.Spacing;
        var pilot = new PilotRun(Cosmology, Linear, Redshift, Math.Clamp(UsualRadius, 2 * cell / 3, 2 * cell));
        GridSpectrum small = spectrum.OnCells(Math.Min(LargestTrialGrid, GridSizes.AtLeast(Math.Round(pilot.Box.Sides.X / cell))));
        FieldSolver trialSolver = solver with { Box = small.Box, Tail = null };
        using Octant target = trialSolver.TargetOf(small, setUp.Team);
        double[] problem =
        [
            .. pilot.Fingerprint, .. small.Box.Fingerprint, solver.InterpolationOrder, solver.Adjustment.Smoothing,
            solver.OnlyToNyquist ? 1 : 0, (int)solver.Method, .. RadialBins.Average(target, setUp.Team),
        ];
        double[] found = setUp.Calibrate(Name, problem, () => Search(pilot, trialSolver, target, setUp));
        if (!quietly)
            Report(pilot, power: found[0], wanted: found[1], reached: found[2], setUp);
        return new GammaDensity(found[0]);
    }

    /// <returns>The power p, the pilot's kurtosis, and the mocks'.</returns>
    private static double[] Search(PilotRun pilot, FieldSolver solver, Octant target, SetUp setUp)
    {
        const string Task = "Matching gravity's tail";
        double greatestK = Math.Min(solver.Box.Nyquist, pilot.Box.Nyquist);
        double smoothing = solver.Adjustment.Smoothing;
        double wanted = setUp.Remember(
            [.. pilot.Fingerprint, greatestK, smoothing],
            () => pilot.ExcessKurtosis(greatestK, smoothing, setUp.Team, share => setUp.Progress(Task, PilotShare * share)));

        // ln(3 + kurtosis) falls smoothly with p, since every trial has the same phases, so the secant method needs few.
        const double UsualSlope = -3;
        List<(double Power, double Kurtosis)> trials = [];
        for (double power = FirstPower; trials.Count < MostTrials && !trials.Any(trial => trial.Power == power);)
        {
            setUp.Progress(Task, PilotShare + ((1 - PilotShare) * trials.Count / MostTrials));
            double kurtosis = KurtosisOf(solver with { Distribution = new GammaDensity(power) }, target, pilot.Radius, greatestK, setUp.Team);
            double slope = trials is [.., var last] ? Math.Log((3 + kurtosis) / (3 + last.Kurtosis)) / (power - last.Power) : UsualSlope;
            trials.Add((power, kurtosis));
            if (Math.Abs(kurtosis - wanted) < Tolerance * Math.Abs(wanted))
                break;
            double step = Math.Log((3 + wanted) / (3 + kurtosis)) / (slope < 0 ? slope : UsualSlope);
            power = Math.Round(Math.Clamp(power + step, HeaviestPower, LightestPower), 3);
        }

        setUp.Progress(Task, 1);
        var best = trials.MinBy(trial => Math.Abs(trial.Kurtosis - wanted));
        return [best.Power, Math.Round(wanted, 2), Math.Round(best.Kurtosis, 2)];
    }

    private static double KurtosisOf(FieldSolver solver, Octant target, double radius, double greatestK, Team team)
    {
        Box box = solver.Box;
        using var model = new FieldModel(box, solver.Distribution, solver.Problem.Solve(target, team).GaussianPower, team);
        using var amplitudes = new ModeAmplitudes(model.GaussianPower, box.Volume, team);
        var field = GridLease.Field(box);
        IStep[] steps =
        [
            new DrawModes(field, new GaussianModes(amplitudes)),
            new InverseTransform(field),
            new LocalTransform(field, LocalTransform.KernelOf(model.Map)),
        ];
        using var run = new SideRun(box, steps, team, field);
        using var moments = new SmoothedMoments(box, radius, greatestK, solver.InterpolationOrder, team);
        for (int index = 0; index < CellsATrial / box.Cells; index++)
            moments.Add(run.Make(index).Field, team);
        return moments.ExcessKurtosis;
    }

    private void Report(PilotRun pilot, double power, double wanted, double reached, SetUp setUp)
    {
        setUp.Figures["tail_power"] = power;
        setUp.Figures["tail_radius"] = pilot.Radius;
        setUp.Figures["pilot_kurtosis"] = wanted;
        setUp.Figures["mock_kurtosis"] = reached;
        FormattableString run = $"The pilot run, with a linear σ8 of {Linear.Sigma(8):F3} at z = {Redshift:G3},";
        setUp.Messages.Add(CampaignMessage.Note(
            $"{run} has a kurtosis of {wanted:G3} on {pilot.Radius:G3} Mpc/h. A tail of exp(−ρ^{power}) gives the mocks {reached:G3}."));
        if (Math.Abs(reached - wanted) > NoticeableMiss * (1 + wanted))
        {
            setUp.Messages.Add(CampaignMessage.Warning(
                $"No tail gives these mocks gravity's kurtosis, so their covariance is off on small scales. Check that [cosmology] and redshift are those of the spectrum, or try another cell size."));
        }
    }
}
