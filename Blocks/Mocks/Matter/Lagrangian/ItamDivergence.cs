namespace CovFlow.Mocks;

/// <summary>
/// The distribution and spectrum of an N-body run's ψ, and what turns a linear field into the Gaussian field behind them.
/// </summary>
internal sealed class ItamDivergence(LinearField linear, Distribution distribution, GridSpectrum spectrum)
{
    private const int PolishingSteps = 8;

    /// <summary>The share of each shell's miss that a polishing step corrects. The whole would overshoot.</summary>
    private const double Damping = 0.7;

    private readonly FieldSolver solver = linear.Solver with { Distribution = distribution, IsClone = true };

    /// <param name="modes">Those of the run's ψ, in units such that their inverse transform is ψ. They are overwritten.</param>
    /// <returns>Null if ψ is the same everywhere.</returns>
    public static ItamDivergence? Of(Grid<float> modes, LinearField linear, Team team)
    {
        Box box = linear.Draw.Box;
        double[] power = [.. RadialBins.Power(modes, box, team).Select(value => value * box.Cells * box.Cells)];
        GridFft<float>.Inverse(modes, team);
        QuantileTable cells = CellHistogram.Of(modes);
        if (!cells.IsValid)
            return null;
        var spectrum = new SampledSpectrum(box, new RadialBins(box.Shape).ByMode(power));
        return new(linear, new ScaledDistribution(cells, keepsVariance: true), spectrum);
    }

    /// <param name="initial">The one linear field, if it is not drawn.</param>
    public Pending<DivergenceScheme> SolveLater(Recipe recipe, Pending<Grid<float>>? initial)
    {
        Box box = spectrum.Box;
        solver.Reserve(recipe);
        recipe.SharedBytes += ModeAmplitudes.BytesFor(box.Shape);
        recipe.SetUpBytes += initial is null ? 0 : 3 * Grid<float>.BytesFor(box.Shape);
        return recipe.Later<DivergenceScheme>(setUp =>
        {
            Team team = setUp.Team;
            using FieldModel model = solver.Solve(spectrum, setUp);
            using Octant transfer = initial is null ? linear.Input.Spectrum.OnGrid(0, team) : new Octant(box.Shape);
            if (initial is null)
                transfer.ForRows(team, (x, z, row) => Divide(model.GaussianPower.Row(x, z), row));
            else
                FitTo(initial.Value, model, transfer, team);
            return new TranslationScheme(setUp.Keep(new ModeAmplitudes(transfer, 1, team)), (TabulatedMap)model.Map);
        });
    }

    private static void Divide(ReadOnlySpan<double> numerators, Span<double> denominators)
    {
        for (int y = 0; y < denominators.Length; y++)
            denominators[y] = denominators[y] > 0 ? numerators[y] / denominators[y] : 0;
    }

    /// <summary>
    /// One field has its own scatter in each shell, before and after the transform. Both are taken
    /// out, so that its ψ has the model's spectrum.
    /// </summary>
    private static void FitTo(Grid<float> initial, FieldModel model, Octant transfer, Team team)
    {
        Box box = model.Box;
        using Grid<float> modes = new(box.Shape), work = new(box.Shape), psi = new(box.Shape);
        GridFft<float>.Forward(initial, modes, team);
        double[] divisors = RadialBins.Power(modes, box, team), wanted = RadialBins.Average(model.FieldPower, team);
        new ModeFilter(box, 1 / box.Cells).Apply(modes, modes, team);
        var bins = new RadialBins(box.Shape);
        for (int step = 0; ; step++)
        {
            transfer.ForRows(team, (x, z, row) =>
            {
                for (int y = 0; y < row.Length; y++)
                    row[y] = divisors[bins.IndexOf(x, y, z)];
                Divide(model.GaussianPower.Row(x, z), row);
            });
            if (step == PolishingSteps)
                return;
            using var amplitudes = new ModeAmplitudes(transfer, 1, team);
            new TranslationScheme(amplitudes, (TabulatedMap)model.Map).Prepare(new(box, initial, modes, psi, work, team));
            double[] measured = RadialBins.Power(psi, box, team);
            for (int shell = 0; shell < divisors.Length; shell++)
                divisors[shell] *= Math.Pow(measured[shell] / wanted[shell], Damping);
        }
    }
}
