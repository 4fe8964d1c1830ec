using MathNet.Numerics;

namespace CovFlow.Tests.Models;

public sealed class CosmologyTests
{
    private static readonly Cosmology Fiducial = new CosmologySettings().ToModel();

    [Fact]
    public void Distances_match_CLASS_and_invert()
    {
        double[][] table = Samples.Columns(TestFiles.Data("class_background.txt"));
        var distances = new Distances(Fiducial);
        Expect.Close(table[1], [.. table[0].Select(distances.At)], 1e-3);
        Expect.Close(table[0], [.. table[0].Select(z => distances.RedshiftAt(distances.At(z)))], 1e-9);
    }

    [Fact]
    public void Growth_matches_CLASS()
    {
        double[][] table = Samples.Columns(TestFiles.Data("class_background.txt"));
        var growth = new Growth(Fiducial);
        Expect.Close(table[2], [.. table[0].Select(growth.Factor)], 1e-3);
        Expect.Close(table[3], [.. table[0].Select(growth.Rate)], 1e-3);
    }

    [Fact]
    public void Dark_energy_changes_distance_and_growth_as_closed_forms_say()
    {
        // With Ωm = 1, r = 2c/H₀ (1 − 1/√(1 + z)) and D = a. For any w, f is within a per cent of
        // Ωm^(0.55 + 0.05 (1 + w(z = 1))) (Linder 2005).
        Cosmology matter = Fiducial with { OmegaM = 1 }, thawing = Fiducial with { W0 = -0.8, Wa = -0.2 };
        Expect.Close(Distances.HubbleLength, new Distances(matter).At(3), 1e-9);
        Expect.Close(0.25, new Growth(matter).Factor(3), 1e-9);
        Expect.Close(Math.Pow(0.32, 0.555), new Growth(thawing).Rate(0), 0.01);
        static double Expansion(double z) => Math.Sqrt((0.32 * Math.Pow(1 + z, 3)) + (0.68 * Math.Exp(0.6 * z / (1 + z))));
        Expect.Close(Integrate.OnClosedInterval(z => Distances.HubbleLength / Expansion(z), 0, 2), new Distances(thawing).At(2), 1e-8);
    }

    /// <summary>Bouchet et al. (1995) give E = −3/7 D² Ωm^(−1/143), to better than 0.6%.</summary>
    [Theory]
    [InlineData(1.0, 1e-6)]
    [InlineData(0.3, 2e-3)]
    public void Second_order_growth_has_its_known_form(double omegaM, double tolerance)
    {
        var growth = new SecondOrderGrowth(new Cosmology(omegaM, 0.05, 0.7, 1, 0.8, -1, 0), redshift: 0);
        Expect.Close(-3.0 / 7 * Math.Pow(omegaM, -1.0 / 143), growth.At(1), tolerance);
        Expect.Close(-6.0 / 7 * 0.05, growth.Slope(0.05), 1e-4);
    }

    [Fact]
    public void Eisenstein_and_Hu_is_near_CLASS_and_has_its_wiggles()
    {
        var blueprint = new Blueprint(Samples.Fields() with { Spectrum = new() });
        PowerSpectrum fit = ((IsotropicSpectrum)blueprint.Mock.Matter.Input.Spectrum).Spectrum;
        double[][] table = Samples.Columns(Samples.Table("class_linear_z0.dat"));
        Expect.Close(0.830174, fit.Sigma(8), 1e-9);

        // The wiggles are of 7%, so a smooth fit, or one out of phase, would not pass.
        foreach (var (k, power) in table[0].Zip(table[1]).Where(row => row.First is > 1e-3 and < 5))
            Expect.Close(power, fit.At(k), 0.045, $"k = {k}:");
    }
}
