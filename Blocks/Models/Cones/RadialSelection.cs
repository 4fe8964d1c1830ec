namespace CovFlow.Models;

/// <summary>The comoving density of objects against redshift, in (h/Mpc)³, before the mask.</summary>
/// <param name="Corners">The redshifts at which it is not smooth.</param>
internal sealed record RadialSelection(Func<double, double> Density, IReadOnlyList<double> Corners, bool IsUniform = false)
{
    public const double SquareDegreesInASteradian = 180 * 180 / (Math.PI * Math.PI);

    public static RadialSelection Uniform(double density) => new(_ => density, [], IsUniform: true);

    public static RadialSelection OfDensities(RedshiftTable table) => new(table.At, table.Corners);

    /// <summary>From dN/dz a square degree, with dV = r² c dz/H a steradian.</summary>
    public static RadialSelection OfCounts(RedshiftTable table, Cosmology cosmology, Distances distances, double zMax)
    {
        // A table that stays above 0 at the observer would give an endless density there.
        double nearest = distances.At(zMax) / 200;
        return new(DensityAt, table.Corners);

        double DensityAt(double z)
        {
            double countsByDistance = table.At(z) * SquareDegreesInASteradian * cosmology.Expansion(1 / (1 + z)) / Distances.HubbleLength;
            return countsByDistance / Math.Pow(Math.Max(nearest, distances.At(z)), 2);
        }
    }

    public RadialSelection ContinuedBelow(double redshift) => this with { Density = z => Density(Math.Max(z, redshift)) };

    public RadialSelection ContinuedAbove(double redshift) => this with { Density = z => Density(Math.Min(z, redshift)) };

    public RadialSelection Scaled(double factor) => this with { Density = z => factor * Density(z) };
}
