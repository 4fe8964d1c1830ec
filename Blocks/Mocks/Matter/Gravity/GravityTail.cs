namespace CovFlow.Mocks;

/// <summary>Chooses the tail of a <see cref="GammaDensity"/> so that the mocks are as far from Gaussian as a pilot run is.</summary>
/// <remarks>
/// Two <see cref="TailMeasures"/> of what the user receives are held against the pilot's. One power cannot match both: at equal kurtosis
/// a transformed field's band variance is higher, the more so the finer its cells. So the geometric mean of the two ratios is made 1.
/// </remarks>
/// <param name="Linear">The linear spectrum at the redshift.</param>
internal sealed record GravityTail(Cosmology Cosmology, PowerSpectrum Linear, double Redshift)
{
    /// <summary>In Mpc/h. It weighs the wavenumbers up to about 0.5 h/Mpc, and the pilot resolves it.</summary>
    private const double UsualRadius = 4;

    /// <summary>The search's garbage and compiled code, which stay in the process after it.</summary>
    public const long LeftoverBytes = 16 << 20;

    private const double NoticeableMiss = 0.15, PilotShare = 0.5;
    private const int LargestTrialGrid = 128;

    /// <summary>The name of its calibration. Each tracer's field has its own.</summary>
    public string Name { get; init; } = "gravity_tail";

    public static long Bytes => Math.Max(PilotRun.Bytes, 5 * Grid<float>.BytesFor(LargestTrialGrid));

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
            Report(pilot, power: found[0], wanted: new(found[1], found[3]), reached: new(found[2], found[4]), setUp);
        return new GammaDensity(found[0]);
    }

    /// <returns>The power p, the pilot's kurtosis and the mocks', and the pilot's band variance and the mocks'.</returns>
    private static double[] Search(PilotRun pilot, FieldSolver solver, Octant target, SetUp setUp)
    {
        const string Task = "Matching gravity's tail";
        double greatestK = Math.Min(solver.Box.Nyquist, pilot.Box.Nyquist);
        double smoothing = solver.Adjustment.Smoothing;
        var runs = new Lazy<TailMeasures>(
            () => pilot.Measure(greatestK, smoothing, setUp.Team, share => setUp.Progress(Task, PilotShare * share)));
        var wanted = new TailMeasures(
            setUp.Remember([.. pilot.Fingerprint, greatestK, smoothing, 0], () => runs.Value.Kurtosis),
            setUp.Remember([.. pilot.Fingerprint, greatestK, smoothing, 1], () => runs.Value.BandVariance));
        var (power, reached) = new TailSearch(solver, target, pilot, greatestK, setUp.Team)
            .Find(wanted, share => setUp.Progress(Task, PilotShare + ((1 - PilotShare) * share)));
        return [power, Rounded(wanted.Kurtosis), Rounded(reached.Kurtosis), Rounded(wanted.BandVariance), Rounded(reached.BandVariance)];

        static double Rounded(double value) => double.IsFinite(value) ? Math.Round(value, 2) : 0;
    }

    private void Report(PilotRun pilot, double power, TailMeasures wanted, TailMeasures reached, SetUp setUp)
    {
        setUp.Figures["tail_power"] = power;
        setUp.Figures["tail_radius"] = pilot.Radius;
        setUp.Figures["pilot_kurtosis"] = wanted.Kurtosis;
        setUp.Figures["mock_kurtosis"] = reached.Kurtosis;
        setUp.Figures["pilot_band_variance"] = wanted.BandVariance;
        setUp.Figures["mock_band_variance"] = reached.BandVariance;
        FormattableString run = $"The pilot run, with a linear σ8 of {Linear.Sigma(8):F3} at z = {Redshift:G3},";
        FormattableString tail = $"A tail of exp(−ρ^{power}) gives the mocks {reached.Kurtosis:G3}";
        double ratio = reached.BandVariance / wanted.BandVariance;
        FormattableString band = $"{ratio:F2} times its variance about k = {pilot.BandK:G2} h/Mpc";
        setUp.Messages.Add(CampaignMessage.Note(
            $"{run} has a kurtosis of {wanted.Kurtosis:G3} on {pilot.Radius:G3} Mpc/h. {tail}, and {band}."));

        // Where the kurtosis is well below 1 the covariance is nearly Gaussian, whatever the tail.
        double kurtosis = Math.Max(wanted.Kurtosis, reached.Kurtosis);
        if (Math.Abs(reached.Excess(wanted)) * kurtosis > NoticeableMiss * (1 + kurtosis))
        {
            const string Fault = "No tail gives these mocks gravity's kurtosis, so their covariance is off on small scales.";
            const string Remedy = "Check that [cosmology] and redshift are those of the spectrum, or try another cell size.";
            setUp.Messages.Add(CampaignMessage.Warning($"{Fault} {Remedy}"));
        }
    }
}
