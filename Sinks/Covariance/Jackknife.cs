namespace CovFlow.Sinks;

/// <summary>What a second pass over the samples adds to an estimate: the scatter of the products wᵢⱼ of standardised deviations.</summary>
internal sealed class Jackknife(StatisticEstimate estimate)
{
    private readonly double[][] squares = Triangle.Lower(estimate.Bins);
    private readonly double[][] pending = [.. Enumerable.Range(0, Triangle.BlockRows).Select(_ => new double[estimate.Bins])];
    private int waiting;

    public void Add(ReadOnlySpan<double> sample)
    {
        double[] scaled = pending[waiting++];
        for (int i = 0; i < scaled.Length; i++)
        {
            double deviation = sample[i] - estimate.Mean[i];
            scaled[i] = estimate.Variance[i] > 0 ? deviation * deviation / estimate.Variance[i] : 0;
        }

        if (waiting == pending.Length)
            ApplyPending();
    }

    /// <summary>The delete-one jackknife error of each element of the covariance. It needs three realisations.</summary>
    public double[,] Error()
    {
        ApplyPending();
        double scale = VarianceErrors.JackknifeScale(estimate.Count);
        return estimate.Symmetric((i, j) => Math.Sqrt(scale * Scatter(i, j) * estimate.Variance[i]) * Math.Sqrt(estimate.Variance[j]));
    }

    /// <summary>
    /// The covariance with its correlations scaled by 1 − λ, λ = Σ Var(rᵢⱼ)/Σ rᵢⱼ² (Schäfer and Strimmer 2005, target D).
    /// </summary>
    public (double[,] Covariance, double Intensity) Shrink()
    {
        ApplyPending();
        double n = estimate.Count, noise = 0, signal = 0;
        for (int i = 0; i < estimate.Bins; i++)
        {
            for (int j = 0; j < i; j++)
                (noise, signal) = (noise + Scatter(i, j), signal + Math.Pow(Correlation(i, j), 2));
        }

        double intensity = n < 3 || signal == 0 ? 1 : Math.Min(1, n / Math.Pow(n - 1, 3) * noise / signal);
        return (estimate.Symmetric((i, j) => estimate.CovarianceOf(i, j) * (i == j ? 1 : 1 - intensity)), intensity);
    }

    private double Correlation(int i, int j) => estimate.CorrelationOf(i, j) is var r && double.IsFinite(r) ? r : 0;

    /// <summary>Σ(w − w̄)², where Σw = (n − 1) r.</summary>
    private double Scatter(int i, int j) =>
        Math.Max(0, squares[i][j] - (Math.Pow((estimate.Count - 1) * Correlation(i, j), 2) / estimate.Count));

    private void ApplyPending()
    {
        for (int i = 0; i < squares.Length; i++)
        {
            foreach (double[] scaled in pending.AsSpan(0, waiting))
                Triangle.AddScaled(squares[i], scaled[i], scaled);
        }

        waiting = 0;
    }
}
