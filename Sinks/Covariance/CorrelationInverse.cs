using System.Numerics.Tensors;
using CovFlow.Numerics;

namespace CovFlow.Sinks;

/// <summary>Inverts a correlation matrix in place, by the symmetric sweep: Gauss–Jordan elimination with Cholesky's pivots.</summary>
/// <remarks>
/// Sweeping bin k, with column c and pivot d = cₖ, takes c cᵀ/d from the matrix, and then sets that column to c/d and its diagonal
/// to −1/d. After all the bins the matrix is −R⁻¹. A block of columns is swept apart, and the rest gets its products in one pass.
/// </remarks>
internal static class CorrelationInverse
{
    // The share of a bin's variance that other bins must leave unexplained. Rounding alone leaves about bins × 1e-16.
    private const double LeastIndependentShare = 1e-11;

    /// <summary>Replaces R by R⁻¹. On failure the matrix is spoilt.</summary>
    /// <param name="dependentBin">On failure, a bin that is a linear combination of others.</param>
    public static bool TryInvert(Triangle matrix, Team? team, out int dependentBin)
    {
        var products = new OuterProducts(matrix, team);
        double[][] columns = [.. Enumerable.Range(0, Math.Min(OuterProducts.Depth, matrix.Size)).Select(_ => new double[matrix.Size])];
        for (int first = 0; first < matrix.Size; first += columns.Length)
        {
            double[][] block = columns[..Math.Min(columns.Length, matrix.Size - first)];
            ReadColumns(matrix, first, block);
            for (dependentBin = first; dependentBin < first + block.Length; dependentBin++)
            {
                // The pivot is the share of the bin's variance that the bins before it leave.
                double[] column = block[dependentBin - first];
                if (!(column[dependentBin] > LeastIndependentShare))
                    return false;
                products.Add(-1 / column[dependentBin], column);
                Sweep(block, first, dependentBin);
            }

            products.Flush();
            WriteColumns(matrix, first, block);
        }

        TensorPrimitives.Negate(matrix.Elements, matrix.Elements);

        // 1/R⁻¹ᵢᵢ is the share left by all other bins. It catches what the pivots miss when the last bin of a sum is a small one.
        dependentBin = Enumerable.Range(0, matrix.Size).FirstOrDefault(bin => !(matrix[bin, bin] * LeastIndependentShare < 1), -1);
        return dependentBin < 0;
    }

    private static void Sweep(double[][] block, int first, int bin)
    {
        double[] column = block[bin - first];
        double pivot = column[bin];
        for (int other = 0; other < block.Length; other++)
        {
            if (first + other == bin)
                continue;
            double factor = column[first + other] / pivot;
            Triangle.AddScaled(block[other], -factor, column);
            block[other][bin] = factor;
        }

        TensorPrimitives.Divide(column, pivot, column);
        column[bin] = -1 / pivot;
    }

    private static void ReadColumns(Triangle matrix, int first, double[][] block)
    {
        for (int k = 0; k < block.Length; k++)
            matrix.Row(first + k).CopyTo(block[k]);
        for (int i = first; i < matrix.Size; i++)
        {
            for (int k = 0; k < Math.Min(block.Length, i - first); k++)
                block[k][i] = matrix[i, first + k];
        }
    }

    private static void WriteColumns(Triangle matrix, int first, double[][] block)
    {
        for (int k = 0; k < block.Length; k++)
            block[k].AsSpan(0, first).CopyTo(matrix.Row(first + k));
        for (int i = first; i < matrix.Size; i++)
        {
            for (int k = 0; k < Math.Min(block.Length, i - first + 1); k++)
                matrix[i, first + k] = block[k][i];
        }
    }
}
