using MathNet.Numerics.RootFinding;

namespace CovFlow.Models;

/// <summary>All that says how a population of galaxies clusters.</summary>
/// <param name="Bias">The Eulerian bias on large scales.</param>
/// <param name="Dispersion">The rms of one component of the random velocity, in km/s.</param>
internal sealed record GalaxyParameters(double Bias, double Dispersion)
{
    /// <summary>With a stronger response than this, the rate's non-linear terms would add to the power on large scales.</summary>
    private const double UsualResponse = 1;

    /// <summary>The least radius of the usual filter, in cells, which keeps it from the grid's corners.</summary>
    private const double LeastRadius = 0.7;

    /// <summary>γ: the random speed goes as the sum of two exponentials to this power. At 1, each component is exponential.</summary>
    public double DispersionTail { get; init; } = 1;

    /// <summary>What the velocity of the matter is multiplied by. On large scales the multipoles are Kaiser's with f times it.</summary>
    public double VelocityBias { get; init; } = 1;

    /// <summary>The wavenumbers at which the bias is given; none for the usual dependence on scale.</summary>
    public IReadOnlyList<double> ScaleK { get; init; } = [];

    public IReadOnlyList<double> ScaleBias { get; init; } = [];

    /// <summary>With the bias multiplied by a factor on every scale.</summary>
    public GalaxyParameters Times(double factor) =>
        this with { Bias = factor * Bias, ScaleBias = [.. ScaleBias.Select(bias => factor * bias)] };

    /// <summary>b_L(k) for the linear field of a box. The usual one reaches to the smallest scale that leaves large ones linear.</summary>
    /// <param name="growth">What that field is multiplied by.</param>
    public Func<double, double> LagrangianBiasFor(Box box, Octant linearPower, Team team, double growth = 1)
    {
        if (ScaleK.Count > 0)
            return LagrangianBias.Through(Bias, ScaleK, ScaleBias);
        double[] power = RadialBins.Average(linearPower, team);
        double radius = LeastRadius * box.Spacing;
        if (Response(radius) > UsualResponse)
            radius = Brent.FindRoot(trial => Response(trial) - UsualResponse, radius, 10 * box.Sides.Longest, 1e-6);
        return LagrangianBias.Smoothed(Bias, radius);

        // The rms of b_L δ, with V k_f³ i²/2π² modes in shell i.
        double Response(double trial)
        {
            Func<double, double> bias = LagrangianBias.Smoothed(Bias, trial);
            double sum = 0;
            for (int i = 0; i < (int)box.NyquistRadius; i++)
                sum += 4 * Math.PI * power[i] * Math.Pow(i * bias(i * box.Fundamental), 2);
            return growth * Math.Sqrt(sum / Math.Pow(box.Sides.Longest, 3));
        }
    }
}
