using System.Runtime.CompilerServices;
using static MathNet.Numerics.SpecialFunctions;

namespace CovFlow.Models;

/// <summary>A real harmonic of even ℓ as a polynomial over r^ℓ, scaled so that L_ℓ(â·b̂) = Σ_m R_ℓm(â) R_ℓm(b̂).</summary>
internal sealed class SolidHarmonic
{
    private readonly (double Factor, int X, int Y, int Z)[] terms;

    /// <param name="m">Negative for sin |m|φ.</param>
    public SolidHarmonic(int ell, int m)
    {
        (Ell, M) = (ell, m);
        int order = Math.Abs(m);
        double norm = Math.Sqrt((m == 0 ? 1 : 2) * Factorial(ell - order) / Factorial(ell + order));
        terms =
        [
            .. from polar in PolarTerms(ell, order)
               from j in Enumerable.Range(0, order + 1)
               where j % 2 == (m < 0 ? 1 : 0)
               let factor = norm * polar.Factor * Binomial(order, j) * (j / 2 % 2 == 0 ? 1 : -1)
               group factor by (X: polar.X + order - j, Y: polar.Y + j, polar.Z) into alike
               select (alike.Sum(), alike.Key.X, alike.Key.Y, alike.Key.Z),
        ];
    }

    public int Ell { get; }

    public int M { get; }

    public static SolidHarmonic[] AllOf(int ell) => [.. Enumerable.Range(-ell, (2 * ell) + 1).Select(m => new SolidHarmonic(ell, m))];

    public double At(double x, double y, double z)
    {
        double sum = 0;
        foreach (var term in terms)
            sum += term.Factor * Power(x, term.X) * Power(y, term.Y) * Power(z, term.Z);
        return sum / Power((x * x) + (y * y) + (z * z), Ell / 2);
    }

    /// <summary>Its values where one coordinate is fixed, for lines along another axis. ℓ must be at most 4.</summary>
    public HarmonicPlane InPlane(int fixedAxis, double coordinate, int lineAxis)
    {
        var factors = default(HarmonicPlane.Factors);
        foreach (var term in terms)
        {
            ReadOnlySpan<int> powers = [term.X, term.Y, term.Z];
            factors[(5 * powers[lineAxis]) + powers[3 - fixedAxis - lineAxis]] += term.Factor * Power(coordinate, powers[fixedAxis]);
        }

        return new(Ell, coordinate * coordinate, factors);
    }

    [MethodImpl(Jit.Inline)]
    private static double Power(double value, int exponent)
    {
        double result = 1;
        for (int i = 0; i < exponent; i++)
            result *= value;
        return result;
    }

    /// <summary>r^(ℓ − m) times the m-th derivative of L_ℓ(z/r), with each r² written out.</summary>
    private static IEnumerable<(double Factor, int X, int Y, int Z)> PolarTerms(int ell, int m) =>
        from k in Enumerable.Range(0, ((ell - m) / 2) + 1)
        let power = ell - (2 * k)
        let factor = Math.Pow(-1, k) * Binomial(ell, k) * Binomial(ell + power, ell) * Factorial(power) / Factorial(power - m) / (1 << ell)
        from a in Enumerable.Range(0, k + 1)
        from b in Enumerable.Range(0, k - a + 1)
        select (factor * Binomial(k, a) * Binomial(k - a, b), 2 * a, 2 * b, power - m + (2 * (k - a - b)));
}
