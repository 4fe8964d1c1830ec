namespace CovFlow.Campaigns;

/// <summary>Finds what turns the linear field into the Gaussian field behind ITAM's ψ.</summary>
internal static class ItamSetUp
{
    private const int PolishingSteps = 8;

    /// <param name="initial">The one linear field, if it is not drawn.</param>
    public static TranslationScheme Prepare(
        SetUp setUp, Distribution distribution, GridSpectrum wanted, GridSpectrum linear, Grid<float>? initial)
    {
        var (box, team) = (wanted.Box, setUp.Team);
        FieldModel model = setUp.Solve(wanted, distribution: distribution);
        var map = (TabulatedMap)model.Map;
        using Octant transfer = initial is null ? linear.OnGrid(0, team) : new Octant(box.Size);
        if (initial is null)
            transfer.ForRows(team, (x, z, row) => Divide(model.GaussianPower.Row(x, z), row));
        else
            FitTo(initial, model, transfer, team);
        return new TranslationScheme(setUp.Keep(new ModeAmplitudes(transfer, 1, team)), map);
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
        using Grid<float> modes = new(box.Size), work = new(box.Size), psi = new(box.Size);
        GridFft<float>.Forward(initial, modes, team);
        double[] divisors = RadialBins.Power(modes, box, team), wanted = RadialBins.Average(model.FieldPower, team);
        new ModeFilter(box, 1 / box.Cells).Apply(modes, modes, team);
        for (int step = 0; ; step++)
        {
            transfer.ForRows(team, (x, z, row) =>
            {
                for (int y = 0; y < row.Length; y++)
                    row[y] = divisors[RadialBins.IndexOf(x, y, z)];
                Divide(model.GaussianPower.Row(x, z), row);
            });
            if (step == PolishingSteps)
                return;
            using var amplitudes = new ModeAmplitudes(transfer, 1, team);
            new TranslationScheme(amplitudes, (TabulatedMap)model.Map).Prepare(new(box, initial, modes, psi, work, team));
            divisors =
            [
                .. divisors.Zip(RadialBins.Power(psi, box, team), wanted).Select(bin => bin.First * Math.Pow(bin.Second / bin.Third, 0.7)),
            ];
        }
    }
}
