using static System.FormattableString;

namespace CovFlow.Campaigns;

/// <summary>How well a solved model meets its target, in figures and in words. A poor match needs the user's consent.</summary>
internal sealed class SolverVerdict
{
    private const double TolerableResidual = 0.01;
    private const int HermiteOrders = 9;

    private readonly Blueprint blueprint;
    private readonly LocalMap map;
    private readonly SolverReport report;
    private readonly double? ownVariance;
    private readonly double residual, residualToHalf, matchedK, tolerance;

    /// <param name="target">It is changed to the target as reconciled with the distribution's variance.</param>
    public SolverVerdict(Blueprint blueprint, Distribution distribution, FieldModel model, SolverReport report, Octant target, Team team)
    {
        (this.blueprint, map, this.report, ownVariance) = (blueprint, model.Map, report, distribution.OwnVariance);
        Box box = blueprint.Box;
        VarianceFilter.Apply(box, target, report.FilterSquare, team);
        target.Scale(report.Rescale, team);
        var goal = new Goal(box, distribution, target);
        Shells shells = blueprint.Estimators.Context.Shells;
        double floor = goal.Floor(team);
        double[] residuals =
        [
            .. shells.Average(team, model.FieldPower)
                .Zip(shells.Average(team, target), (got, wanted) => Math.Abs(got - wanted) / (wanted + floor)),
        ];
        (residual, residualToHalf) = (residuals.Max(), residuals[..(box.Size / 4)].Max());

        // The distortion solver works in shells and on noisy measurements, and promises no more than a per cent.
        tolerance = report.Method == SolverMethod.Distortion ? TolerableResidual : GaussianSpectrum.MatchTolerance;
        double radius = goal.MatchedRadius((x, y, z) => model.FieldPower[x, y, z] - target[x, y, z], tolerance, team);
        matchedK = Math.Min(box.Nyquist, radius * box.Fundamental);
    }

    public void Deliver(List<CampaignMessage> messages, IDictionary<string, object> figures)
    {
        if (!(residualToHalf <= TolerableResidual) && !blueprint.Settings.Solver.AllowMismatch)
        {
            throw Refusal.Of(
                "spectrum",
                $"This distribution and spectrum are incompatible: P(k) misses its target by up to {Amount(residualToHalf)} below half the Nyquist frequency. {Remedy()} To run regardless, set solver.allow_mismatch = true; `expected` then says what the mocks have.");
        }

        string method = Choices.NameOf(report.Method);
        foreach (var (name, value) in ((string, object)[])
            [
                ("cell_variance", map.Moments.Variance), ("gaussian_variance", map.GaussianVariance),
                ("hermite_coefficients", Enumerable.Range(0, HermiteOrders).Select(map.Hermite).ToArray()),
                ("solver", method), ("iterations", report.Iterations), ("converged", report.Converged),
                ("residual", residual), ("residual_to_half_nyquist", residualToHalf), ("matched_k", matchedK),
                ("nyquist_k", blueprint.Box.Nyquist),
                ("clipped_share", report.ClippedShare), ("rescale", report.Rescale), ("filter_radius_squared", report.FilterSquare),
            ])
        {
            figures[name] = value;
        }

        messages.Add(CampaignMessage.Note(
            $"Cell variance {map.Moments.Variance:G4}. The {method} solver's residual in P(k) is {residual:0.0e0} up to Nyquist, k = {blueprint.Box.Nyquist:G3} h/Mpc."));
        messages.AddRange(Warnings());
    }

    private static string Amount(double residual) =>
        residual < 0.99 ? Invariant($"{100 * residual:G2}%") : Invariant($"a factor of {1 + residual:G3}");

    private IEnumerable<CampaignMessage> Warnings()
    {
        if (report.ClippedShare > 0)
            yield return CampaignMessage.Warning(
                $"{100 * report.ClippedShare:G3}% of the modes would need negative Gaussian power and are set to zero. That changes P(k) by up to {Amount(residual)}, which `expected` includes.");
        else if (matchedK < blueprint.Box.Nyquist && (residual > tolerance || blueprint.Settings.Spectrum.Target == SpectrumTarget.Table))
            yield return CampaignMessage.Warning(
                $"The spectrum is matched on every mode only up to k = {matchedK:G3} h/Mpc, {matchedK / blueprint.Box.Nyquist:F2} of Nyquist. Beyond, shells are off by up to {Amount(residual)}, which `expected` includes. {Remedy()}");
        if (report.FilterSquare != 0)
        {
            double atNyquist = Math.Exp(-report.FilterSquare * Math.Pow(blueprint.Box.Nyquist, 2));
            yield return CampaignMessage.Warning(
                $"To have the distribution's variance, the spectrum is multiplied by exp(−k²R²) with R² = {report.FilterSquare:G3} (Mpc/h)², which is {atNyquist:G3} at Nyquist.");
        }

        if (ownVariance is { } own && (report.FilterSquare == 0 || Math.Abs(report.Rescale - 1) > tolerance))
        {
            CampaignMessage message =
                CampaignMessage.Note($"To have the distribution's variance, {own:G4}, the spectrum is multiplied by {report.Rescale:G4}.");
            yield return message with { IsWarning = Math.Abs(report.Rescale - 1) > GaussianSpectrum.MatchTolerance };
        }
    }

    private string Remedy()
    {
        CampaignSettings settings = blueprint.Settings;
        string?[] remedies =
        [
            settings.Spectrum.Smoothing > blueprint.Box.Spacing / 3 ? "less smoothing" : null,
            blueprint.Universe.InterpolationOrder == 2 && settings.Spectrum.Target == SpectrumTarget.Table
                ? "interpolation = \"tophat\""
                : null,
            settings.Spectrum.Target == SpectrumTarget.Aliased ? "target = \"table\"" : null,
            settings.Solver.Method is SolverMethod.Itam or SolverMethod.Distortion ? "solver.method = \"auto\"" : null,
            settings.Spectrum.Bias > 1 ? "a lower bias" : null,
            "another cell size",
        ];
        return $"What would help: {string.Join(", ", remedies.OfType<string>())}, or a distribution nearer to a Gaussian.";
    }
}
