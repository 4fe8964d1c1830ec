using MathNet.Numerics.RootFinding;

namespace CovFlow.Models;

/// <summary>The galaxies' initial density over its mean: Height/(1 + exp(−Steepness (g − Threshold))), for a unit normal field g.</summary>
/// <remarks>
/// A rate that saturates has no heavy tail, as the haloes of a sample have none. That is what keeps the covariance near a real one.
/// </remarks>
internal readonly record struct SaturatingRate(double Steepness, double Threshold, double Height)
{
    /// <summary>No rate that is asked for may respond more strongly. Nearly all its galaxies would be in a few cells.</summary>
    public const double GreatestResponse = 3;

    private const double GreatestSteepness = 4;
    private const double Step = 0.04;
    private const int StepsEachSide = 200;

    /// <summary>The rate with a mean of 1 whose linear part is response · g.</summary>
    /// <remarks>It steepens about g = 0, where it has no quadratic part, until it is nearly a step. Then its threshold rises.</remarks>
    public static SaturatingRate WithResponse(double response)
    {
        double strength = Math.Min(Math.Abs(response), GreatestResponse), steepness = GreatestSteepness, threshold = 0;
        if (strength < Moments(steepness, 0).Response)
            steepness = Brent.FindRoot(trial => Moments(trial, 0).Response - strength, -1, GreatestSteepness, 1e-10);
        else
            threshold = Brent.FindRoot(trial => Moments(steepness, trial).Response - strength, -1, 6, 1e-10);
        return new(Math.CopySign(steepness, response), response < 0 ? -threshold : threshold, 1 / Moments(steepness, threshold).Mean);
    }

    /// <summary>⟨f⟩ and ⟨g f⟩/⟨f⟩ of the logistic function.</summary>
    private static (double Mean, double Response) Moments(double steepness, double threshold)
    {
        double mean = 0, first = 0;
        for (int i = -StepsEachSide; i <= StepsEachSide; i++)
        {
            double g = i * Step, term = Step * StandardNormal.Density(g) / (1 + Math.Exp(-steepness * (g - threshold)));
            mean += term;
            first += term * g;
        }

        return (mean, first / mean);
    }
}
