namespace CovFlow.Perf;

/// <summary>A case's figures over those of its reference, band by band.</summary>
internal sealed record CaseRatios(CovarianceCase Case, BandFigures[] Bands);

/// <summary>Holds each kind of mock's mean and variance, in broad bands of k, against gravity's.</summary>
internal static class CovarianceCheck
{
    /// <param name="names">The cases to run; all, if there are none.</param>
    public static async Task<int> RunAsync(string[] names)
    {
        string[] known = [.. CovarianceCases.All.SelectMany(group => group.Cases).Select(item => item.Name)];
        if (names.Except(known).FirstOrDefault() is { } unknown)
        {
            Console.Error.WriteLine($"There is no case '{unknown}'. Choose from {string.Join(", ", known)}.");
            return 2;
        }

        List<CaseRatios> results = [];
        foreach (CaseGroup group in CovarianceCases.All)
        {
            CovarianceCase[] cases = [.. group.Cases.Where(item => names.Length == 0 || names.Contains(item.Name))];
            if (cases.Length > 0)
                results.AddRange(await CompareAsync(group, cases));
        }

        CovariancePlots.Redraw(results);
        return 0;
    }

    private static async Task<List<CaseRatios>> CompareAsync(CaseGroup group, CovarianceCase[] cases)
    {
        BandFigures[] reference = group.Suite ?? await MeasureAsync(group.OwnReference!, group);
        List<CaseRatios> results = [];
        foreach (CovarianceCase item in cases)
        {
            BandFigures[] ours = await MeasureAsync(item, group);
            results.Add(new(item, [.. ours.Zip(reference, (figures, theirs) => figures.Over(theirs))]));
        }

        Print($"Variance over that of {group.Title}", band => BandTable.Ratio(band.Variance));
        Print($"Mean against that of {group.Title}, in %", band => BandTable.Percent(band.Mean with { Value = band.Mean.Value - 1 }));
        return results;

        void Print(string title, Func<BandFigures, string> cell) =>
            BandTable.Print(title, group.Bands, results.Select(result => (result.Case.Label, result.Bands.Select(cell))));
    }

    private static async Task<BandFigures[]> MeasureAsync(CovarianceCase item, CaseGroup group)
    {
        Samples power = (await Samples.OfAsync($"covariance-{item.Name}", item.Settings)).Values.Single();
        var estimator = new BandEstimator(power, Samples.ReadSpectrum(group.SmoothTable).At);
        return [.. group.Bands.Select(estimator.In)];
    }
}
