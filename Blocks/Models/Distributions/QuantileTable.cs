using System.Numerics.Tensors;

namespace CovFlow.Models;

/// <summary>
/// A distribution as x = Q(Φ(u)), in straight pieces on an even grid of the normal deviate u (Tosone et al. 2020, Eq. 2).
/// </summary>
/// <remarks>
/// Even steps in u resolve both tails, out to a probability of 6e-16. The fields and the theory use these same pieces, so the
/// predictions are exact for what is drawn.
/// </remarks>
internal sealed class QuantileTable
{
    public const int Reach = 8, StepsASigma = 512, Nodes = (2 * Reach * StepsASigma) + 1;

    /// <summary>Simpson's rule for a normal u, on the nodes and their midpoints, so that no panel spans a corner.</summary>
    public static readonly double[] FineDeviates = [.. Enumerable.Range(0, (2 * Nodes) - 1).Select(i => (i / (2.0 * StepsASigma)) - Reach)];

    public static readonly double[] FineWeights =
        [.. FineDeviates.Select((u, i) => StandardNormal.Density(u) * (i % 2 == 0 ? 2 : 4) / (6 * StepsASigma))];

    private readonly double[] values;

    private QuantileTable(double[] values)
    {
        this.values = values;
        double[] powers = Fine(), centred = new double[powers.Length];
        Mean = TensorPrimitives.Dot<double>(powers, FineWeights);
        TensorPrimitives.Subtract(powers, Mean, centred);
        centred.CopyTo(powers, 0);
        double second = NextMoment(), third = NextMoment(), fourth = NextMoment();
        Moments = new(second, third / Math.Pow(second, 1.5), (fourth / (second * second)) - 3);

        double NextMoment()
        {
            TensorPrimitives.Multiply(powers, centred, powers);
            return TensorPrimitives.Dot<double>(powers, FineWeights);
        }
    }

    public IReadOnlyList<double> Values => values;

    public double Mean { get; }

    public Moments Moments { get; }

    /// <summary>Whether the values are finite, never fall, and are not all the same.</summary>
    public bool IsValid =>
        double.IsFinite(Moments.Variance) && values[^1] > values[0] && values.Zip(values.Skip(1)).All(pair => pair.First <= pair.Second);

    public static QuantileTable Of(Func<double, double> atDeviate) =>
        new([.. Enumerable.Range(0, Nodes).Select(i => atDeviate(((double)i / StepsASigma) - Reach))]);

    public double At(double deviate)
    {
        double place = (Math.Clamp(deviate, -Reach, Reach) + Reach) * StepsASigma;
        int node = Math.Min((int)place, Nodes - 2);
        return values[node] + ((place - node) * (values[node + 1] - values[node]));
    }

    /// <summary>The values at <see cref="FineDeviates"/>.</summary>
    public double[] Fine()
    {
        double[] fine = new double[FineDeviates.Length];
        for (int i = 0; i < fine.Length; i++)
            fine[i] = (values[i / 2] + values[(i + 1) / 2]) / 2;
        return fine;
    }

    public QuantileTable Select(Func<double, double> rising) => new(Array.ConvertAll(values, value => rising(value)));

    /// <summary>Shifted to zero mean and scaled to the variance.</summary>
    public QuantileTable Standardised(double variance)
    {
        double scale = Math.Sqrt(variance / Moments.Variance);
        return Select(value => (value - Mean) * scale);
    }

    /// <summary>The contrast ρ/ρ̄ − 1 of a table of densities ρ, which keeps an empty cell at exactly −1.</summary>
    public QuantileTable AsContrast() => Select(density => (density / Mean) - 1);
}
