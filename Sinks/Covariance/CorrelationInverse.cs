using System.Diagnostics.CodeAnalysis;
using System.Numerics.Tensors;

namespace CovFlow.Sinks;

/// <summary>Inverts a correlation matrix by Cholesky: R = UᵀU, W = U⁻ᵀ, R⁻¹ = WᵀW.</summary>
/// <remarks>Each step finishes a block of rows in one pass over the others, which is what makes thousands of bins quick.</remarks>
internal static class CorrelationInverse
{
    // The share of a bin's variance that other bins must leave unexplained. Rounding alone leaves about bins × 1e-16.
    private const double LeastIndependentShare = 1e-11;

    /// <param name="inverse">The lower triangle of R⁻¹.</param>
    /// <param name="dependentBin">On failure, a bin that is a linear combination of others.</param>
    public static bool TryCompute(
        int size, Func<int, int, double> correlation, [NotNullWhen(true)] out double[][]? inverse, out int dependentBin)
    {
        inverse = null;
        var upper = new double[size][];
        for (int i = 0; i < size; i++)
        {
            upper[i] = new double[size - i];
            for (int j = i; j < size; j++)
                upper[i][j - i] = correlation(i, j);
        }

        if (!TryFactorise(upper, out dependentBin))
            return false;
        double[][] candidate = TransposeTimesItself(InverseTranspose(upper));

        // 1/R⁻¹ᵢᵢ is the share left by all other bins. It catches what the pivots miss when the last bin of a sum is a small one.
        dependentBin = Array.FindIndex(candidate, row => !(row[^1] * LeastIndependentShare < 1));
        inverse = dependentBin < 0 ? candidate : null;
        return inverse is not null;
    }

    /// <summary>Replaces R by U. Row i holds columns i and up; its pivot is the share of variance left by the bins before it.</summary>
    private static bool TryFactorise(double[][] upper, out int dependentBin)
    {
        foreach (var (start, end) in Blocks(upper.Length))
        {
            for (int k = 0; k < end; k++)
            {
                if (k >= start)
                {
                    if (!(upper[k][0] > LeastIndependentShare))
                    {
                        dependentBin = k;
                        return false;
                    }
                    TensorPrimitives.Divide(upper[k], Math.Sqrt(upper[k][0]), upper[k]);
                }
                for (int i = Math.Max(start, k + 1); i < end; i++)
                    Triangle.AddScaled(upper[i], -upper[k][i - k], upper[k].AsSpan(i - k));
            }
        }
        dependentBin = -1;
        return true;
    }

    /// <summary>Solves UᵀW = 1 by forward substitution.</summary>
    private static double[][] InverseTranspose(double[][] upper)
    {
        double[][] lower = Triangle.Lower(upper.Length);
        foreach (var (start, end) in Blocks(upper.Length))
        {
            for (int k = 0; k < end; k++)
            {
                if (k >= start)
                {
                    lower[k][k] = 1;
                    TensorPrimitives.Divide(lower[k], upper[k][0], lower[k]);
                }
                for (int i = Math.Max(start, k + 1); i < end; i++)
                    Triangle.AddScaled(lower[i].AsSpan(0, k + 1), -upper[k][i - k], lower[k]);
            }
        }
        return lower;
    }

    /// <summary>Replaces W by the lower triangle of WᵀW, whose row i needs only rows i and up of W.</summary>
    private static double[][] TransposeTimesItself(double[][] lower)
    {
        foreach (var (start, end) in Blocks(lower.Length))
        {
            for (int k = start; k < lower.Length; k++)
            {
                for (int i = start; i < Math.Min(end, k); i++)
                    Triangle.AddScaled(lower[i], lower[k][i], lower[k]);
                if (k < end)
                    TensorPrimitives.Multiply(lower[k], lower[k][k], lower[k]);
            }
        }
        return lower;
    }

    private static IEnumerable<(int Start, int End)> Blocks(int size)
    {
        for (int start = 0; start < size; start += Triangle.BlockRows)
            yield return (start, Math.Min(size, start + Triangle.BlockRows));
    }
}
