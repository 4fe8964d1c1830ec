using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace CovFlow.Mocks;

/// <summary>How well a solved model meets its target, in figures and in words. A poor match needs the user's consent.</summary>
internal sealed class SolverVerdict
{
    private const double TolerableResidual = 0.01;
    private const int HermiteOrders = 9;

    private readonly FieldSolver solver;
    private readonly LocalMap map;
    private readonly SolverReport report;
    private readonly double? ownVariance;
    private readonly double residual, residualToHalf, matchedK, tolerance;

    /// <param name="target">It is changed to the target as reconciled with the distribution's variance.</param>
    public SolverVerdict(FieldSolver solver, FieldModel model, SolverReport report, Octant target, Team team)
    {
        (this.solver, map, this.report, ownVariance) = (solver, model.Map, report, solver.Distribution.OwnVariance);
        Box box = solver.Box;
        VarianceFilter.Apply(box, target, report.FilterSquare, team);
        target.Scale(report.Rescale, team);
        var goal = new Goal(box, solver.Distribution, target);
        var shells = new Shells(box);
        double floor = goal.Floor(team);
        double[] residuals =
        [
            .. shells.Average(team, model.FieldPower)
                .Zip(shells.Average(team, target), (got, wanted) => Math.Abs(got - wanted) / (wanted + floor)),
        ];
        (residual, residualToHalf) = (residuals.Max(), residuals[..(int)(box.NyquistRadius / 2)].Max());

        // The distortion solver works in shells and on noisy measurements, and promises no more than a per cent.
        tolerance = report.Method == SolverMethod.Distortion ? TolerableResidual : GaussianSpectrum.MatchTolerance;
        matchedK = Math.Min(box.Nyquist, goal.MatchedRadius(Excess, tolerance, team) * box.Fundamental);

        [MethodImpl(Jit.Kernel)]
        double Excess(int x, int y, int z) => model.FieldPower[x, y, z] - target[x, y, z];
    }

    public void Deliver(List<CampaignMessage> messages, IDictionary<string, object> figures)
    {
        if (!(residualToHalf <= TolerableResidual) && !solver.AllowMismatch)
        {
            const string Consent = "To run regardless, set solver.allow_mismatch = true; `expected` then says what the mocks have.";
            string miss = $"P(k) misses its target by up to {Amount(residualToHalf)} below half the Nyquist frequency";
            throw Refusal.Of("spectrum", $"This distribution and spectrum are incompatible: {miss}. {Remedy()} {Consent}");
        }

        string method = Choices.NameOf(report.Method);
        figures["cell_variance"] = map.Moments.Variance;
        figures["gaussian_variance"] = map.GaussianVariance;
        figures["hermite_coefficients"] = Enumerable.Range(0, HermiteOrders).Select(map.Hermite).ToArray();
        figures["solver"] = method;
        figures["iterations"] = report.Iterations;
        figures["converged"] = report.Converged;
        figures["residual"] = residual;
        figures["residual_to_half_nyquist"] = residualToHalf;
        figures["matched_k"] = matchedK;
        figures["nyquist_k"] = solver.Box.Nyquist;
        figures["clipped_share"] = report.ClippedShare;
        figures["rescale"] = report.Rescale;
        figures["filter_radius_squared"] = report.FilterSquare;
        FormattableString match = $"residual in P(k) is {residual:0.0e0} up to Nyquist, k = {solver.Box.Nyquist:G3} h/Mpc";
        messages.Add(CampaignMessage.Note($"Cell variance {map.Moments.Variance:G4}. The {method} solver's {match}."));
        messages.AddRange(Warnings());
    }

    private static string Amount(double residual) =>
        residual < 0.99 ? Invariant($"{100 * residual:G2}%") : Invariant($"a factor of {1 + residual:G3}");

    private IEnumerable<CampaignMessage> Warnings()
    {
        string miss = $"by up to {Amount(residual)}, which `expected` includes";
        if (report.ClippedShare > 0)
        {
            FormattableString modes = $"{100 * report.ClippedShare:G3}% of the modes would need negative Gaussian power";
            yield return CampaignMessage.Warning($"{modes} and are set to zero. That changes P(k) {miss}.");
        }
        else if (matchedK < solver.Box.Nyquist && (residual > tolerance || solver.AliasOrder is null))
        {
            FormattableString reach = $"only up to k = {matchedK:G3} h/Mpc, {matchedK / solver.Box.Nyquist:F2} of Nyquist";
            yield return CampaignMessage.Warning(
                $"The spectrum is matched on every mode {reach}. Beyond, shells are off {miss}. {Remedy()}");
        }

        if (report.FilterSquare != 0)
        {
            double atNyquist = Math.Exp(-report.FilterSquare * Math.Pow(solver.Box.Nyquist, 2));
            FormattableString filter = $"exp(−k²R²) with R² = {report.FilterSquare:G3} (Mpc/h)², which is {atNyquist:G3} at Nyquist";
            yield return CampaignMessage.Warning($"To have the distribution's variance, the spectrum is multiplied by {filter}.");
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
        string?[] remedies =
        [
            solver.Adjustment.Smoothing > solver.Box.Spacing / 3 ? "less smoothing" : null,
            solver is { InterpolationOrder: 2, AliasOrder: null } ? "interpolation = \"tophat\"" : null,
            solver.AliasOrder is not null ? "target = \"table\"" : null,
            solver.Method is SolverMethod.Itam or SolverMethod.Distortion ? "solver.method = \"auto\"" : null,
            solver.Adjustment.Bias > 1 ? "a lower bias" : null,
            "another cell size",
        ];
        return $"What would help: {string.Join(", ", remedies.OfType<string>())}, or a distribution nearer to a Gaussian.";
    }
}
