using MathNet.Numerics;

namespace CovFlow.Models;

/// <summary>How a population's clustering changes along a cone. Its Lagrangian bias follows b(z) − 1, and the linear field D(z).</summary>
/// <param name="Pivot">The redshift at which its spectrum is measured, and at which a bias that depends on scale is defined.</param>
/// <param name="Growth">The linear field at each redshift, over the campaign's own.</param>
/// <param name="Bias">What the tracer's bias is multiplied by.</param>
internal sealed record BiasHistory(double ZMin, double ZMax, double Pivot, Func<double, double> Growth, Func<double, double> Bias)
{
    private const int Steps = 256;

    /// <summary>The matter's epoch at the pivot. In a snapshot that is not the pivot's own.</summary>
    public required double Epoch { get; init; }

    public IEnumerable<double> Fingerprint => ZMin == ZMax ? [] : [Pivot, .. Redshifts.Select(Growth), .. Redshifts.Select(Bias)];

    private double[] Redshifts => Generate.LinearSpaced(Steps + 1, ZMin, ZMax);

    /// <summary>That of a box.</summary>
    public static BiasHistory At(double redshift) => new(redshift, redshift, redshift, _ => 1, _ => 1) { Epoch = redshift };

    /// <summary>The redshift whose bias gives the filter its shape. The usual shape is chosen where the clustering is strongest.</summary>
    public double ReferenceFor(GalaxyParameters given) =>
        given.ScaleK.Count > 0 ? Pivot : Redshifts.MaxBy(z => Math.Abs(LagrangianBias(given, z)) * Growth(z));

    /// <summary>What the campaign's linear field, filtered for the reference redshift, is multiplied by at each redshift.</summary>
    public Func<double, double> GainOf(GalaxyParameters given)
    {
        double atReference = LagrangianBias(given, ReferenceFor(given));
        return atReference == 0 ? Growth : z => Growth(z) * LagrangianBias(given, z) / atReference;
    }

    public (double Least, double Greatest) RangeOf(Func<double, double> gain) =>
        (Redshifts.Min(gain), Redshifts.Max(z => Math.Abs(gain(z))));

    private double LagrangianBias(GalaxyParameters given, double redshift) => (given.Bias * Bias(redshift)) - 1;
}
