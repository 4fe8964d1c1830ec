using System.Diagnostics;

namespace CovFlow.Campaigns;

/// <summary>The seconds that making and writing the matrices of random samples took, from which a campaign's own are scaled.</summary>
/// <param name="AProduct">For one outer product.</param>
/// <param name="AFile">For writing one matrix.</param>
/// <param name="Passes">For the other passes over a matrix's elements, which do not grow with the samples.</param>
/// <param name="Charts">For the report's plots, nearly all of which is spent once.</param>
internal sealed record WritingTrial(double AProduct, double AFile, double Passes, double Charts)
{
    /// <summary>Up to this many bins, the matrices take less time than the trial would.</summary>
    private const int FewBins = 400;

    /// <summary>Enough that a triangle, of 23 MB, outgrows most caches, as a larger one does.</summary>
    private const int MostTrialBins = 2400;

    private const int TrialSamples = OuterProducts.Depth;

    /// <summary>The trial writes five matrices. A campaign has a predicted one too, and may have a precision matrix.</summary>
    private const double TrialFiles = 5;

    /// <param name="folder">Where the trial's files are briefly put; by default, in the system's temporary folder.</param>
    public static TimeSpan Estimate(
        MatrixCosts matrices, CampaignSettings settings, int threads, string? folder, CancellationToken cancellation)
    {
        if (matrices.Bins.Max() <= FewBins)
            return TimeSpan.Zero;
        int trialBins = (int)Math.Min(MostTrialBins, matrices.Bins.Max());
        using var team = new Team(threads, cancellation: cancellation);
        WritingTrial trial = Run(trialBins, team, folder);

        // A sample is one outer product for the covariance. The jackknife takes another, or five for each pair; an inverse, one a bin.
        double draws = settings.Modes.Paired ? Math.Ceiling(settings.Realisations / 2.0) : settings.Realisations;
        double products = settings.Realisations + (draws * (settings.Modes.Paired ? 5 : 1));
        double seconds = trial.Charts;
        foreach (double bins in matrices.Bins)
        {
            double inverses = draws >= bins + 3 ? 1 : 0;
            double sums = trial.AProduct * (products + (inverses * bins));
            double files = trial.AFile * (TrialFiles + 1 + inverses);
            seconds += (sums + files + trial.Passes) * Math.Pow(bins / trialBins, 2);
        }

        return TimeSpan.FromSeconds(Math.Min(seconds, Planner.MostSeconds));
    }

    private static WritingTrial Run(int bins, Team team, string? folder)
    {
        var random = new Random(1);
        double[] Draw() => [.. Enumerable.Range(0, bins).Select(_ => random.NextDouble())];
        Sample[] samples = [.. Enumerable.Range(0, TrialSamples).Select(index => new Sample(index, Draw()))];
        var accumulator = new CovarianceAccumulator(bins, team: team);
        foreach (var (index, values) in samples)
            accumulator.Add(index, values);
        Column numbers = new("bin", [.. Enumerable.Range(0, bins).Select(bin => (double)bin)]);
        StatisticEstimate estimate = accumulator.Finish("trial", new("trial", [numbers], [new("expected", Draw())]));

        var files = new MatrixFiles(bins, team);
        Jackknife jackknife = null!;
        double resampling = SecondsFor(() => jackknife = files.Resample(estimate, samples));
        double writing = SecondsToWrite(folder ?? Path.GetTempPath(), scratch => files.WriteCovariances(scratch, estimate, jackknife));
        double charts = SecondsFor(() => _ = new StatisticCharts(estimate, []).All().ToArray());

        // The estimate is done with, and its memory is paged in already.
        var products = new OuterProducts(estimate.Matrix, team);
        double batch = SecondsFor(() => Array.ForEach(samples, sample => products.Add(1, sample.Values)));

        // The jackknife's two passes are about half: the sums are also normalised, and averaged for the report.
        return new(batch / TrialSamples, writing / TrialFiles, 2 * Math.Max(0, resampling - batch), charts);
    }

    private static double SecondsToWrite(string parent, Action<string> writeIn)
    {
        string scratch = Path.Combine(parent, $".covflow-trial-{Guid.NewGuid():N}");
        try
        {
            return SecondsFor(() => writeIn(scratch));
        }
        finally
        {
            if (Directory.Exists(scratch))
                Directory.Delete(scratch, recursive: true);
        }
    }

    private static double SecondsFor(Action work)
    {
        long start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }
}
