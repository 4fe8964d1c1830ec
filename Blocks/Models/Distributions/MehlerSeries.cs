using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace CovFlow.Models;

/// <summary>
/// The correlation coefficient of a transformed field, λ(ρ) = Σ aₙ² ρⁿ, and its exact inverse (Baratta et al. 2020, Eq. B.7).
/// </summary>
/// <remarks>
/// aₙ = cₙ √n!/σ. The series is summed once, onto cubic pieces with a node at ρ = 0, where nearly all of a grid's values lie.
/// </remarks>
internal sealed class MehlerSeries
{
    private const int Terms = 384, Pieces = 1024;

    private readonly double[] coefficients = new double[Terms + 1];
    private readonly double[] values = new double[(2 * Pieces) + 1], slopes = new double[(2 * Pieces) + 1];

    public MehlerSeries(QuantileTable table)
    {
        double[] weighted = table.Standardised(1).Fine(), u = QuantileTable.FineDeviates;
        TensorPrimitives.Multiply(weighted, QuantileTable.FineWeights, weighted);

        // Orthonormal Hermite polynomials, times the weighted function: √(n + 1) hₙ₊₁ = u hₙ − √n hₙ₋₁.
        double[] previous = new double[u.Length], present = weighted;
        for (int n = 0; n < Terms; n++)
        {
            TensorPrimitives.Multiply(previous, -Math.Sqrt(n), previous);
            TensorPrimitives.MultiplyAdd<double>(u, present, previous, previous);
            TensorPrimitives.Multiply(previous, 1 / Math.Sqrt(n + 1), previous);
            (previous, present) = (present, previous);
            coefficients[n + 1] = TensorPrimitives.Sum<double>(present);
        }

        // A corner or a step in the transform leaves some variance to later terms; one far term stands for them, so that λ(1) = 1.
        double rest = Math.Max(0, 1 - TensorPrimitives.SumOfSquares<double>(coefficients));
        const int Far = (2 * Terms) + 1;
        for (int i = 0; i < values.Length; i++)
        {
            double rho = (double)(i - Pieces) / Pieces, value = 0, slope = 0;
            for (int n = Terms; n >= 0; n--)
                (value, slope) = ((value * rho) + (coefficients[n] * coefficients[n]), (slope * rho) + value);
            values[i] = value + (rest * Math.Pow(rho, Far));
            slopes[i] = (slope + (rest * Far * Math.Pow(rho, Far - 1))) / Pieces;
        }
    }

    /// <summary>aₙ.</summary>
    public double this[int order] => coefficients[order];

    [MethodImpl(Jit.Inline)]
    public double Map(double rho) => Map(Math.Clamp(rho, -1, 1), out _);

    /// <summary>ρ from λ, by Newton's method within a bracket.</summary>
    [MethodImpl(Jit.Kernel)]
    public double Invert(double lambda)
    {
        if (lambda <= values[0] || lambda >= values[^1])
            return lambda < 0 ? -1 : 1;
        double low = -1, high = 1, rho = Math.Clamp(lambda / (slopes[Pieces] * Pieces), -1, 1);
        for (int step = 0; step < 60; step++)
        {
            double excess = Map(rho, out double slope) - lambda, next = rho - (excess / slope);
            if (Math.Abs(next - rho) < 1e-8)
                return next;
            (low, high) = excess < 0 ? (rho, high) : (low, rho);
            rho = next > low && next < high ? next : (low + high) / 2;
        }

        return rho;
    }

    [MethodImpl(Jit.Inline)]
    private double Map(double rho, out double slope)
    {
        // Each piece is measured from its end nearer to 0, so that a tiny ρ keeps its digits.
        int side = rho < 0 ? -1 : 1, steps = Math.Min((int)(Math.Abs(rho) * Pieces), Pieces - 1), near = Pieces + (side * steps);
        double t = (Math.Abs(rho) * Pieces) - steps, rise = values[near + side] - values[near];
        double start = side * slopes[near], end = side * slopes[near + side];
        double quadratic = (3 * rise) - (2 * start) - end, cubic = start + end - (2 * rise);
        slope = side * Pieces * (start + (t * ((2 * quadratic) + (3 * cubic * t))));
        return values[near] + (t * (start + (t * (quadratic + (t * cubic)))));
    }
}
