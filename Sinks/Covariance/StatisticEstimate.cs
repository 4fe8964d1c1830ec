using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using CovFlow.Numerics;
using CovFlow.Stages.Statistics;

namespace CovFlow.Sinks;

/// <summary>The mean and covariance of one statistic over some realisations. Immutable: each matrix is a new copy.</summary>
/// <remarks>What cannot be estimated is NaN: everything with no realisations, and all but the mean with one.</remarks>
public sealed class StatisticEstimate
{
    private readonly double[] deviation;
    private Triangle? covariance;

    /// <param name="covariance">Null if no matrix will be asked for. The estimate takes over this and the arrays.</param>
    internal StatisticEstimate(string name, long count, double[] mean, double[] variance, Triangle? covariance)
    {
        this.covariance = covariance;
        deviation = Array.ConvertAll(variance, Math.Sqrt);
        Name = name;
        Count = count;
        Mean = Array.AsReadOnly(mean);
        Variance = Array.AsReadOnly(variance);
    }

    public string Name { get; }

    /// <summary>The number of realisations.</summary>
    public long Count { get; }

    /// <summary>
    /// The n of the errors and the factors. It is <see cref="Count"/> unless the modes are paired: then a pair is one draw, and so is
    /// a realisation whose partner is absent.
    /// </summary>
    public long IndependentDraws { get; internal init; }

    /// <summary>The number of bins, p.</summary>
    public int Bins => Mean.Count;

    public IReadOnlyList<double> Mean { get; }

    /// <summary>The standard error of the mean, √(Cᵢᵢ/n). With paired modes it is from the scatter of the pairs.</summary>
    public IReadOnlyList<double> Error { get; internal init; } = [];

    /// <summary>The variance of one realisation, Cᵢᵢ.</summary>
    public IReadOnlyList<double> Variance { get; }

    /// <summary>The delete-one jackknife error of each variance. Unlike <see cref="CovarianceError"/>, it allows for heavy tails.</summary>
    public IReadOnlyList<double> VarianceError { get; internal init; } = [];

    /// <summary>How the errors of the variances have fallen with the count. The last point is the present.</summary>
    public IReadOnlyList<ConvergencePoint> Convergence { get; internal init; } = [];

    /// <summary>The other columns of the statistic's summary, by name: those that say which bin is which, and the predictions.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<double>> Columns =>
        Layout?.ColumnsByName() ?? new Dictionary<string, IReadOnlyList<double>>();

    /// <summary>(n − p − 2)/(n − 1), which unbiases the inverse of the covariance (Hartlap et al. 2007).</summary>
    public double HartlapFactor => Excess > 2 ? (Excess - 2) / (IndependentDraws - 1.0) : double.NaN;

    /// <summary>Makes the covariance when it is first asked for, if the estimate was given none.</summary>
    internal Lazy<Triangle>? DeferredCovariance { get; set; }

    internal bool HasMatrix => covariance is not null || DeferredCovariance is not null;

    internal Triangle Matrix =>
        covariance ??= DeferredCovariance?.Value ?? throw new InvalidOperationException($"No matrix was accumulated for {Name}.");

    internal StatisticLayout? Layout { get; init; }

    /// <summary>The intensity λ of the shrunk covariance, once the results are written.</summary>
    internal double? Shrinkage { get; set; }

    /// <summary>n − p.</summary>
    private double Excess => IndependentDraws - Bins;

    /// <summary>1/((n − p − 1)(n − p − 4)): the A of Percival et al. (2014) is twice this, and their B is n − p − 2 times it.</summary>
    private double InverseWishartScale => Excess > 4 ? 1 / ((Excess - 1) * (Excess - 4)) : double.NaN;

    /// <summary>
    /// 1 + B(p − parameters): how much the noise of the covariance inflates the variance of a best fit (Dodelson and Schneider 2013).
    /// </summary>
    public double DodelsonSchneiderFactor(int parameters) =>
        parameters <= Bins ? 1 + ((Excess - 2) * InverseWishartScale * (Bins - parameters)) : double.NaN;

    /// <summary>
    /// m₁, by which to multiply parameter variances from a likelihood with the Hartlap precision (Percival et al. 2014).
    /// </summary>
    public double PercivalFactor(int parameters) =>
        DodelsonSchneiderFactor(parameters) / (1 + (InverseWishartScale * (2 + ((Excess - 2) * (parameters + 1)))));

    /// <summary>The unbiased sample covariance C, with n − 1 in the denominator.</summary>
    public double[,] Covariance() => Symmetric(CovarianceOf);

    /// <summary>Cᵢⱼ/√(Cᵢᵢ Cⱼⱼ). The row and column of a constant bin are NaN.</summary>
    public double[,] Correlation() => Symmetric(CorrelationOf);

    /// <summary>The error of each element for Gaussian bins, √((Cᵢⱼ² + Cᵢᵢ Cⱼⱼ)/(n − 1)) (Baratta et al. 2020, Eq. 13).</summary>
    public double[,] CovarianceError() => Symmetric(CovarianceErrorOf);

    /// <summary>The unbiased precision matrix C⁻¹ (n − p − 2)/(n − 1) (Hartlap et al. 2007), or the reason why there is none.</summary>
    public bool TryGetPrecision([NotNullWhen(true)] out double[,]? precision, [NotNullWhen(false)] out string? reason)
    {
        precision = null;
        if (!TryGetPrecision(scratch: null, team: null, out Func<int, int, double>? element, out reason))
            return false;
        precision = Symmetric(element);
        return true;
    }

    /// <param name="scratch">Memory to use, of this estimate's size or more.</param>
    /// <param name="precision">Its elements for j ≤ i, until the scratch is used again.</param>
    internal bool TryGetPrecision(
        Triangle? scratch, Team? team, [NotNullWhen(true)] out Func<int, int, double>? precision, [NotNullWhen(false)] out string? reason)
    {
        precision = null;
        reason = FindObstacle();
        if (reason is not null)
            return false;

        // The correlation matrix is inverted, because the bins' variances may span many orders of magnitude.
        Triangle inverse = scratch?.Reuse(Bins) ?? new Triangle(Bins);
        for (int i = 0; i < inverse.Size; i++)
        {
            for (int j = 0; j <= i; j++)
                inverse[i, j] = CorrelationOf(i, j);
        }

        if (!CorrelationInverse.TryInvert(inverse, team, out int dependentBin))
        {
            reason = $"bin {dependentBin} (counting from 0) is linearly dependent on other bins";
            return false;
        }

        double hartlap = HartlapFactor;
        precision = (i, j) => hartlap * inverse[i, j] / (deviation[i] * deviation[j]);
        return true;
    }

    private string? FindObstacle()
    {
        string draws = IndependentDraws == Count ? "realisations" : "pairs of realisations";
        if (Excess < 3)
            return $"at least {Bins + 3L} {draws} are needed (the number of bins plus 3), and the count is {IndependentDraws}";
        for (int bin = 0; bin < Bins; bin++)
        {
            if (deviation[bin] == 0)
                return $"bin {bin} (counting from 0) is constant";
            if (!double.IsFinite(deviation[bin]))
                return $"the variance of bin {bin} (counting from 0) overflows";
        }
        return null;
    }

    /// <summary>For j ≤ i, as are the two below.</summary>
    [MethodImpl(Jit.Inline)]
    internal double CovarianceOf(int i, int j) => (covariance ?? Matrix)[i, j];

    internal double CovarianceErrorOf(int i, int j)
    {
        double scale = IndependentDraws < 2 ? double.NaN : 1 / Math.Sqrt(IndependentDraws - 1.0);
        return double.Hypot(CovarianceOf(i, j), deviation[i] * deviation[j]) * scale;
    }

    [MethodImpl(Jit.Inline)]
    internal double CorrelationOf(int i, int j)
    {
        if (!(deviation[i] > 0 && deviation[j] > 0))
            return double.NaN;
        return i == j ? 1 : Math.Clamp(CovarianceOf(i, j) / (deviation[i] * deviation[j]), -1, 1);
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
