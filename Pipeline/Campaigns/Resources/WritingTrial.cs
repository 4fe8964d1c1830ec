using System.Diagnostics;

namespace CovFlow.Campaigns;

/// <summary>Times the making and writing of small matrices of random samples, and scales that to a campaign's own.</summary>
internal static class WritingTrial
{
    /// <summary>Up to this many bins, the matrices take less time than the trial would.</summary>
    private const int FewBins = 400;

    private const int MostTrialBins = 1600, TrialSamples = 2 * OuterProducts.Depth;

    /// <summary>The trial writes five matrices. A campaign has a predicted one too, and may have a precision matrix.</summary>
    private const double TrialFiles = 5;

    /// <param name="folder">Where the trial's files are briefly put; by default, in the system's temporary folder.</param>
    public static TimeSpan Estimate(MatrixCosts matrices, CampaignSettings settings, int threads, string? folder, CancellationToken cancellation)
    {
        if (matrices.Bins.Max() <= FewBins)
            return TimeSpan.Zero;
        int trialBins = (int)Math.Min(MostTrialBins, matrices.Bins.Max());
        using var team = new Team(threads, cancellation: cancellation);
        var (secondsAProduct, secondsAFile) = Measure(trialBins, team, folder);

        // A sample is one outer product for the covariance. The jackknife takes another, or five for each pair; an inverse, one a bin.
        double draws = settings.Modes.Paired ? Math.Ceiling(settings.Realisations / 2.0) : settings.Realisations;
        double products = settings.Realisations + (draws * (settings.Modes.Paired ? 5 : 1));
        double seconds = 0;
        foreach (double bins in matrices.Bins)
        {
            double inverses = draws >= bins + 3 ? 1 : 0;
            double atTrialSize = (secondsAProduct * (products + (inverses * bins))) + (secondsAFile * (TrialFiles + 1 + inverses));
            seconds += atTrialSize * Math.Pow(bins / trialBins, 2);
        }

        return TimeSpan.FromSeconds(Math.Min(seconds, Planner.MostSeconds));
    }

    private static (double SecondsAProduct, double SecondsAFile) Measure(int bins, Team team, string? folder)
    {
        var random = new Random(1);
        Sample[] samples =
            [.. Enumerable.Range(0, TrialSamples).Select(index => new Sample(index, [.. new double[bins].Select(_ => random.NextDouble())]))];
        var accumulator = new CovarianceAccumulator(bins, team: team);
        foreach (var (index, values) in samples)
            accumulator.Add(index, values);
        StatisticEstimate estimate = accumulator.Finish("trial");

        // The kernel is compiled by now.
        var products = new OuterProducts(new Triangle(bins), team);
        AddAll();
        long start = Stopwatch.GetTimestamp();
        AddAll();
        double secondsAProduct = Stopwatch.GetElapsedTime(start).TotalSeconds / TrialSamples;

        var files = new MatrixFiles(bins, team);
        string scratch = Path.Combine(folder ?? Path.GetTempPath(), $".covflow-trial-{Guid.NewGuid():N}");
        try
        {
            Jackknife jackknife = files.Resample(estimate, samples);
            start = Stopwatch.GetTimestamp();
            files.WriteCovariances(scratch, estimate, jackknife);
            return (secondsAProduct, Stopwatch.GetElapsedTime(start).TotalSeconds / TrialFiles);
        }
        finally
        {
            if (Directory.Exists(scratch))
                Directory.Delete(scratch, recursive: true);
        }

        void AddAll()
        {
            foreach (var (_, values) in samples)
                products.Add(1, values);
        }
    }
}
