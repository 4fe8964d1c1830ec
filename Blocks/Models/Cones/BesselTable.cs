using System.Numerics.Tensors;

namespace CovFlow.Models;

/// <summary>j_ℓ(x) for every ℓ up to lmax on an even grid of x, from which sums Σ wᵢ j_ℓ(xᵢ) are good to 1e-4 of the terms.</summary>
internal sealed class BesselTable
{
    private const double Step = 0.5;
    private const int Points = 6, Margin = 3;

    private readonly float[][] rows;

    public BesselTable(int lmax, double largestArgument, Team team)
    {
        rows = new float[(int)(largestArgument / Step) + (2 * Points)][];
        team.For(rows.Length, (row, _) => rows[row] = Evaluate((row - Margin) * Step, lmax));
    }

    /// <summary>The room that weights on the grid need.</summary>
    public int Rows => rows.Length;

    public static long BytesFor(int lmax, double largestArgument) => (long)(largestArgument / Step) * (lmax + 1) * sizeof(float);

    /// <summary>Shares a weight at x among the nearest rows, by Lagrange's formula.</summary>
    public static void Spread(double x, double weight, Span<double> weights) =>
        LagrangeInterpolation.Spread((x / Step) + Margin, weight, Points, weights);

    /// <summary>
    /// j₀ … up to where the functions are negligible, by Miller's downward recurrence, normalised by Σ (2ℓ + 1) j_ℓ² = 1.
    /// </summary>
    public static float[] Evaluate(double x, int lmax)
    {
        if (x == 0)
            return [1];
        int needed = (int)(Math.Abs(x) + 10 + (8 * Math.Cbrt(Math.Abs(x))));
        double[] j = new double[needed + 22];
        j[^2] = 1e-100;
        for (int l = j.Length - 2; l > 0; l--)
            j[l - 1] = (((2 * l) + 1) / x * j[l]) - j[l + 1];
        double sign = Math.Abs(j[0]) > Math.Abs(j[1]) ? j[0] * Math.Sin(x) / x : j[1] * ((Math.Sin(x) / x) - Math.Cos(x)) / x;
        double norm = Math.Sign(sign) / Math.Sqrt(j.Select((value, l) => ((2 * l) + 1) * value * value).Sum());
        return [.. j.Take(Math.Min(needed, lmax) + 1).Select(value => (float)(value * norm))];
    }

    /// <summary>Writes Σ weight · j_ℓ over the rows, for each ℓ.</summary>
    public void Sum(ReadOnlySpan<double> weights, Span<float> sums)
    {
        sums.Clear();
        for (int row = 0; row < rows.Length; row++)
        {
            if (weights[row] != 0)
                TensorPrimitives.MultiplyAddEstimate(rows[row], (float)weights[row], sums[..rows[row].Length], sums);
        }
    }
}
