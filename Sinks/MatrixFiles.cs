using CovFlow.Numerics;

namespace CovFlow.Sinks;

/// <summary>Writes the matrices of estimates, one after another, with one triangle of working memory for them all.</summary>
internal sealed class MatrixFiles(int largestBins, Team team)
{
    public const string Covariance = "covariance", Precision = "precision";

    private const string Correlation = "correlation";
    private const string CovarianceError = "covariance_error";
    private const string JackknifeError = "covariance_jackknife_error";
    private const string Shrunk = "covariance_shrunk";

    private readonly Triangle scratch = new(largestBins);
    private readonly NpyTriangle files = new(largestBins, team);

    public static IReadOnlyList<string> Names { get; } = [Covariance, Correlation, CovarianceError, JackknifeError, Shrunk, Precision];

    public static string PathOf(string folder, string name) => Path.Combine(folder, name + ".npy");

    /// <summary>The sums of a further pass over the samples. They last until this is next asked for them, or for a precision.</summary>
    public Jackknife Resample(StatisticEstimate estimate, IEnumerable<Sample> samples) => new(estimate, samples, scratch, team);

    /// <summary>All but the precision matrix.</summary>
    public void WriteCovariances(string folder, StatisticEstimate estimate, Jackknife jackknife)
    {
        files.Write(PathOf(folder, Covariance), estimate.Bins, estimate.CovarianceOf);
        files.Write(PathOf(folder, Correlation), estimate.Bins, estimate.CorrelationOf);
        files.Write(PathOf(folder, CovarianceError), estimate.Bins, estimate.CovarianceErrorOf);
        files.Write(PathOf(folder, JackknifeError), estimate.Bins, jackknife.ErrorOf);
        files.Write(PathOf(folder, Shrunk), estimate.Bins, jackknife.ShrunkOf);
    }

    /// <returns>Null, or the reason why there is none; an earlier one is then deleted.</returns>
    public string? WritePrecision(string folder, StatisticEstimate estimate)
    {
        if (estimate.TryGetPrecision(scratch, team, out Func<int, int, double>? precision, out string? reason))
            files.Write(PathOf(folder, Precision), estimate.Bins, precision);
        else
            File.Delete(PathOf(folder, Precision));
        return reason;
    }
}
