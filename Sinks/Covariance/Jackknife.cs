using System.Numerics.Tensors;
using CovFlow.Numerics;

namespace CovFlow.Sinks;

/// <summary>What further passes over the samples add to an estimate: the scatter of its elements when one draw is deleted.</summary>
/// <remarks>The sums are of standardised deviations, so that fourth powers cannot overflow.</remarks>
internal sealed class Jackknife
{
    private readonly StatisticEstimate estimate;
    private readonly double[] mean, variance, deviation;

    // The jackknife variance of each Cᵢⱼ/(σᵢσⱼ), at fixed σ, over the scale.
    private readonly Triangle scatter;
    private readonly double scale;

    /// <param name="samples">Those of the estimate, by rising index. Paired ones are read twice.</param>
    /// <param name="scratch">Memory to use, of the estimate's size or more.</param>
    public Jackknife(StatisticEstimate estimate, IEnumerable<Sample> samples, Triangle? scratch = null, Team? team = null)
    {
        this.estimate = estimate;
        (mean, variance) = ([.. estimate.Mean], [.. estimate.Variance]);
        deviation = Array.ConvertAll(variance, Math.Sqrt);
        scatter = scratch?.Reuse(estimate.Bins) ?? new Triangle(estimate.Bins);
        var products = new OuterProducts(scatter, team);
        if (estimate.IndependentDraws == estimate.Count)
        {
            scale = VarianceErrors.JackknifeScale(estimate.Count);
            SumIndependent(samples, products);
        }
        else
        {
            scale = DrawRemoval.JackknifeFactor(estimate.IndependentDraws);
            SumPaired(Pairing.Draws(samples), products);
        }

        Shrinkage = FindShrinkage();
    }

    /// <summary>λ = Σ Var(rᵢⱼ)/Σ rᵢⱼ² (Schäfer and Strimmer 2005, target D).</summary>
    public double Shrinkage { get; }

    /// <summary>The jackknife error of an element of the covariance, for j ≤ i. It needs three draws.</summary>
    public double ErrorOf(int i, int j) => Math.Sqrt(scale * Math.Max(0, scatter[i, j]) * variance[i]) * deviation[j];

    /// <summary>An element of the covariance with its correlations scaled by 1 − λ, for j ≤ i.</summary>
    public double ShrunkOf(int i, int j) => estimate.CovarianceOf(i, j) * (i == j ? 1 : 1 - Shrinkage);

    /// <summary>Σ(w − w̄)² of the products w of two deviations, where Σw = (n − 1) r.</summary>
    private void SumIndependent(IEnumerable<Sample> samples, OuterProducts products)
    {
        double[] squares = new double[mean.Length];
        foreach (var (_, values) in samples)
        {
            for (int i = 0; i < squares.Length; i++)
            {
                double offset = values[i] - mean[i];
                squares[i] = variance[i] > 0 ? offset * offset / variance[i] : 0;
            }

            products.Add(1, squares);
        }

        products.Flush();
        double n = estimate.Count;
        for (int i = 0; i < scatter.Size; i++)
        {
            Span<double> row = scatter.Row(i);
            for (int j = 0; j <= i; j++)
            {
                double sum = (n - 1) * Correlation(i, j);
                row[j] -= sum * sum / n;
            }
        }
    }

    /// <summary>Σ s (m r − R)² = r (r Σ s m² − 2 Σ s m R) + Σ s R², with the scale s, m and R of <see cref="DrawRemoval"/>.</summary>
    private void SumPaired(IEnumerable<(double[] First, double[]? Second)> draws, OuterProducts products)
    {
        double[] u = new double[mean.Length], v = new double[mean.Length], term = new double[mean.Length];
        double constant = 0;
        foreach (var (first, second) in draws)
        {
            DrawRemoval removal = Standardise(first, second, u, v);
            double weight = removal.Scale * removal.Members;
            constant += weight * removal.Members;
            products.Add(weight * removal.MeanWeight, u);
            products.Add(weight * removal.Members, v);
        }

        products.Flush();
        for (int i = 0; i < scatter.Size; i++)
        {
            Span<double> row = scatter.Row(i);
            for (int j = 0; j <= i; j++)
            {
                double r = Correlation(i, j);
                row[j] = r * ((r * constant) - (2 * row[j]));
            }
        }

        foreach (var (first, second) in draws)
        {
            DrawRemoval removal = Standardise(first, second, u, v);
            AddProduct(removal.Scale * removal.MeanWeight * removal.MeanWeight, u, u);
            AddProduct(removal.Scale * 2 * removal.MeanWeight * removal.Members, u, v);
            AddProduct(removal.Scale * removal.Members * removal.Members, v, v);
        }

        products.Flush();

        void AddProduct(double weight, double[] a, double[] b)
        {
            TensorPrimitives.Multiply(a, b, term);
            products.Add(weight, term);
        }
    }

    private DrawRemoval Standardise(double[] first, double[]? second, double[] u, double[] v)
    {
        double[] other = second ?? first;
        for (int i = 0; i < u.Length; i++)
        {
            double half = variance[i] > 0 ? 0.5 / deviation[i] : 0;
            u[i] = half * ((first[i] - mean[i]) + (other[i] - mean[i]));
            v[i] = half * (first[i] - other[i]);
        }

        return new(second is null ? 1 : 2, estimate.Count);
    }

    private double FindShrinkage()
    {
        double noise = 0, signal = 0;
        for (int i = 0; i < scatter.Size; i++)
        {
            Span<double> row = scatter.Row(i);
            for (int j = 0; j < i; j++)
            {
                double r = Correlation(i, j);
                noise += Math.Max(0, row[j]);
                signal += r * r;
            }
        }

        // Their Var(r) = n Σ(w − w̄)²/(n − 1)³ is the jackknife's times ((n − 2)/(n − 1))².
        double n = estimate.IndependentDraws, ratio = (n - 2) / (n - 1);
        return n < 3 || signal == 0 ? 1 : Math.Min(1, scale * ratio * ratio * noise / signal);
    }

    private double Correlation(int i, int j)
    {
        double r = estimate.CorrelationOf(i, j);
        return double.IsFinite(r) ? r : 0;
    }
}
