using CovFlow.Stages.Statistics;

namespace CovFlow.Sinks;

/// <summary>
/// The covariance model Cᵢⱼ = δᵢⱼ 2Pᵢ²/Nᵢ + α Pᵢ Pⱼ (Neyrinck 2011), with α from both estimators of Tosone et al. (2020, §3.3).
/// </summary>
/// <param name="Fit">From least squares on the measured covariance, each element weighted by its Wishart variance.</param>
/// <param name="CellVariance">Var(σ²)/⟨σ²⟩² of the fields' cell variances; null unless one_point was measured.</param>
internal sealed record AlphaModel(double Fit, double? CellVariance)
{
    private const string FitArray = "covariance_alpha_fit", CellVarianceArray = "covariance_alpha_cell_variance";

    public static IReadOnlyList<string> ArrayNames { get; } = [FitArray, CellVarianceArray];

    /// <summary>Null for a campaign with no field power spectrum, or with too few realisations for a covariance.</summary>
    public static AlphaModel? Of(IReadOnlyList<StatisticLayout> layouts, IReadOnlyList<StatisticEstimate> estimates)
    {
        if (estimates.FirstOrDefault(estimate => estimate.Name == FieldPower.Key) is not { Count: > 1 } power)
            return null;
        double[] gaussian = GaussianOf(layouts);
        if (gaussian.Length == 0)
            return null;
        double overlap = 0, norm = 0;
        for (int i = 0; i < power.Bins; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double shape = power.Mean[i] * power.Mean[j], weight = 1 / (power.Variance[i] * power.Variance[j] * (i == j ? 2 : 1));
                overlap += weight * shape * (power.CovarianceOf(i, j) - (i == j ? gaussian[i] : 0));
                norm += weight * shape * shape;
            }
        }

        StatisticEstimate? moments = estimates.FirstOrDefault(estimate => estimate.Name == OnePoint.Key);
        double fit = overlap / norm;
        double? cellVariance = moments?.Variance[1] / (moments?.Mean[1] * moments?.Mean[1]);
        return double.IsFinite(fit) ? new(fit, cellVariance) : null;
    }

    /// <summary>Writes the model's covariance, for each estimate of α, beside the measured one.</summary>
    public void Write(string folder, IReadOnlyList<StatisticLayout> layouts, IReadOnlyList<StatisticEstimate> estimates)
    {
        IReadOnlyList<double> power = estimates.First(estimate => estimate.Name == FieldPower.Key).Mean;
        double[] gaussian = GaussianOf(layouts);
        WriteModel(FitArray, Fit);
        if (CellVariance is { } fromCells)
            WriteModel(CellVarianceArray, fromCells);

        void WriteModel(string name, double alpha)
        {
            using var file = new NpyStream<double>(MatrixFiles.PathOf(Path.Combine(folder, FieldPower.Key), name), power.Count);
            double[] row = new double[power.Count];
            for (int i = 0; i < row.Length; i++)
            {
                for (int j = 0; j < row.Length; j++)
                    row[j] = (alpha * power[i] * power[j]) + (i == j ? gaussian[i] : 0);
                file.Append(row);
            }

            file.Complete();
        }
    }

    private static double[] GaussianOf(IReadOnlyList<StatisticLayout> layouts)
    {
        StatisticLayout power = layouts.First(layout => layout.Name == FieldPower.Key);
        return power.Predictions.FirstOrDefault(column => column.Name == "variance_gaussian")?.Values ?? [];
    }
}
