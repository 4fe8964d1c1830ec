using System.Diagnostics.CodeAnalysis;
using CovFlow.Stages.Statistics;

namespace CovFlow.Sinks;

/// <summary>The mean and covariance of one statistic over some realisations. Immutable: each matrix is a new copy.</summary>
/// <remarks>What cannot be estimated is NaN: everything with no realisations, and all but the mean with one.</remarks>
public sealed class StatisticEstimate
{
    private readonly double[][] covariance;
    private readonly double[] deviation;

    /// <param name="covariance">The lower triangle. The estimate takes over both arrays.</param>
    internal StatisticEstimate(string name, long count, double[] mean, double[][] covariance)
    {
        this.covariance = covariance;
        double[] variance = Array.ConvertAll(covariance, row => row[^1]);
        deviation = Array.ConvertAll(variance, Math.Sqrt);
        Name = name;
        Count = count;
        Mean = Array.AsReadOnly(mean);
        Variance = Array.AsReadOnly(variance);
        Error = Array.AsReadOnly(Array.ConvertAll(variance, value => Math.Sqrt(value / count)));
    }

    public string Name { get; }

    /// <summary>The number of realisations, n.</summary>
    public long Count { get; }

    /// <summary>The number of bins, p.</summary>
    public int Bins => Mean.Count;

    public IReadOnlyList<double> Mean { get; }

    /// <summary>The standard error of the mean, √(Cᵢᵢ/n).</summary>
    public IReadOnlyList<double> Error { get; }

    /// <summary>The variance of one realisation, Cᵢᵢ.</summary>
    public IReadOnlyList<double> Variance { get; }

    /// <summary>The delete-one jackknife error of each variance. Unlike <see cref="CovarianceError"/>, it allows for heavy tails.</summary>
    public IReadOnlyList<double> VarianceError { get; internal init; } = [];

    /// <summary>How the errors of the variances have fallen with the count. The last point is the present.</summary>
    public IReadOnlyList<ConvergencePoint> Convergence { get; internal init; } = [];

    /// <summary>The other columns of the statistic's summary, by name: those that say which bin is which, and the predictions.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<double>> Columns =>
        Layout?.ColumnsByName() ?? new Dictionary<string, IReadOnlyList<double>>();

    /// <summary>(n − p − 2)/(n − 1), which unbiases the inverse of the covariance (Hartlap et al. 2007, Eq. 17).</summary>
    public double HartlapFactor => Count > Bins + 2 ? (Count - Bins - 2.0) / (Count - 1.0) : double.NaN;

    internal StatisticLayout? Layout { get; init; }

    /// <summary>The intensity λ of the shrunk covariance, once the results are written.</summary>
    internal double? Shrinkage { get; set; }

    /// <summary>1/((n − p − 1)(n − p − 4)): the A of Percival et al. (2014) is twice this, and their B is n − p − 2 times it.</summary>
    private double InverseWishartScale => Count > Bins + 4 ? 1 / ((Count - Bins - 1.0) * (Count - Bins - 4.0)) : double.NaN;

    /// <summary>
    /// 1 + B(p − parameters): how much the noise of the covariance inflates the variance of a best fit (Dodelson and Schneider 2013).
    /// </summary>
    public double DodelsonSchneiderFactor(int parameters) =>
        parameters <= Bins ? 1 + ((Count - Bins - 2.0) * InverseWishartScale * (Bins - parameters)) : double.NaN;

    /// <summary>
    /// m₁, by which to multiply parameter variances from a likelihood with the Hartlap precision (Percival et al. 2014, Eq. 18).
    /// </summary>
    public double PercivalFactor(int parameters) =>
        DodelsonSchneiderFactor(parameters) / (1 + (InverseWishartScale * (2 + ((Count - Bins - 2.0) * (parameters + 1)))));

    /// <summary>The unbiased sample covariance C, with n − 1 in the denominator.</summary>
    public double[,] Covariance() => Symmetric(CovarianceOf);

    /// <summary>Cᵢⱼ/√(Cᵢᵢ Cⱼⱼ). The row and column of a constant bin are NaN.</summary>
    public double[,] Correlation() => Symmetric(CorrelationOf);

    /// <summary>The error of each element for Gaussian bins, √((Cᵢⱼ² + Cᵢᵢ Cⱼⱼ)/(n − 1)) (Baratta et al. 2020, Eq. 13).</summary>
    public double[,] CovarianceError()
    {
        double scale = Count < 2 ? double.NaN : 1 / Math.Sqrt(Count - 1.0);
        return Symmetric((i, j) => double.Hypot(covariance[i][j], deviation[i] * deviation[j]) * scale);
    }

    /// <summary>The unbiased precision matrix C⁻¹ (n − p − 2)/(n − 1) (Hartlap et al. 2007), or the reason why there is none.</summary>
    public bool TryGetPrecision([NotNullWhen(true)] out double[,]? precision, [NotNullWhen(false)] out string? reason)
    {
        precision = null;
        reason = FindObstacle();
        if (reason is not null)
            return false;

        // The correlation matrix is inverted, because the bins' variances may span many orders of magnitude.
        if (!CorrelationInverse.TryCompute(Bins, (i, j) => CorrelationOf(j, i), out double[][]? inverse, out int dependentBin))
        {
            reason = $"bin {dependentBin} (counting from 0) is linearly dependent on other bins";
            return false;
        }
        precision = Symmetric((i, j) => HartlapFactor * inverse[i][j] / (deviation[i] * deviation[j]));
        return true;
    }

    private string? FindObstacle()
    {
        if (Count < Bins + 3L)
            return $"at least {Bins + 3L} realisations are needed (the number of bins plus 3), and the count is {Count}";
        for (int bin = 0; bin < Bins; bin++)
        {
            if (deviation[bin] == 0)
                return $"bin {bin} (counting from 0) is constant";
            if (!double.IsFinite(deviation[bin]))
                return $"the variance of bin {bin} (counting from 0) overflows";
        }
        return null;
    }

    internal double CovarianceOf(int i, int j) => covariance[i][j];

    internal double CorrelationOf(int i, int j)
    {
        if (!(deviation[i] > 0 && deviation[j] > 0))
            return double.NaN;
        return i == j ? 1 : Math.Clamp(covariance[i][j] / (deviation[i] * deviation[j]), -1, 1);
    }

    /// <param name="element">Called with j ≤ i.</param>
    internal double[,] Symmetric(Func<int, int, double> element)
    {
        var matrix = new double[Bins, Bins];
        for (int i = 0; i < Bins; i++)
        {
            for (int j = 0; j <= i; j++)
                matrix[i, j] = matrix[j, i] = element(i, j);
        }
        return matrix;
    }
}
