namespace CovFlow.Numerics;

internal static class Legendre
{
    /// <summary>P₀(x), P₁(x), … for as many as there is room.</summary>
    public static void Fill(double x, Span<double> values)
    {
        double previous = 0, present = 1;
        for (int l = 0; l < values.Length; l++)
        {
            values[l] = present;
            (previous, present) = (present, ((((2 * l) + 1) * x * present) - (l * previous)) / (l + 1));
        }
    }

    /// <summary>The Gauss–Legendre rule on [−1, 1], by Newton's method.</summary>
    public static (double Node, double Weight)[] Rule(int points)
    {
        double[] values = new double[points + 1];
        var rule = new (double Node, double Weight)[points];
        for (int i = 0; i < (points + 1) / 2; i++)
        {
            double x = Math.Cos(Math.PI * (i + 0.75) / (points + 0.5)), slope, change;
            do
            {
                Fill(x, values);
                slope = points * ((x * values[points]) - values[points - 1]) / ((x * x) - 1);
                change = values[points] / slope;
                x -= change;
            }
            while (Math.Abs(change) > 1e-14);
            rule[i] = (-x, 2 / ((1 - (x * x)) * slope * slope));
            rule[^(i + 1)] = (x, rule[i].Weight);
        }

        return rule;
    }

    /// <summary>ε in x λ_(ℓ−1) = ε_ℓ λ_ℓ + ε_(ℓ−1) λ_(ℓ−2), for the normalised functions λ_ℓm = Y_ℓm(θ, 0).</summary>
    public static double Epsilon(int l, int m) => Math.Sqrt((((double)l * l) - ((double)m * m)) / ((4.0 * l * l) - 1));

    /// <summary>ln(|λ_mm|/sinᵐθ) for m = 0 … lmax. The sign of λ_mm is (−1)ᵐ.</summary>
    public static double[] LogSectoralNorms(int lmax)
    {
        double[] norms = new double[lmax + 1];
        norms[0] = -Math.Log(4 * Math.PI) / 2;
        for (int m = 1; m <= lmax; m++)
            norms[m] = norms[m - 1] + (Math.Log(1 + (0.5 / m)) / 2);
        return norms;
    }
}
