namespace CovFlow.Perf;

/// <summary>The band figures of published simulations, as <see cref="BandFigures"/> defines them.</summary>
internal static class Suites
{
    /// <summary>
    /// Matter in real space at z = 0, in the Quijote N-body boxes of 1000 Mpc/h (Villaescusa-Navarro et al. 2020), from the spectra in
    /// the repositories veena775/usrp2024_LCDM_transfer_learning and tsfloss/pyNG. The mean is over class_halofit_quijote_z0.dat.
    /// </summary>
    /// <remarks>
    /// The variances come from 757 Latin-hypercube runs near the fiducial cosmology, with the cosmology regressed out. They are good to
    /// about 10%, which the ratios' errors leave out.
    /// </remarks>
    public static readonly BandFigures[] Quijote =
    [
        Published(0.05, 0.1, mean: 0.9849, variance: 2.47),
        Published(0.1, 0.15, mean: 0.9682, variance: 3.289),
        Published(0.15, 0.2, mean: 0.9734, variance: 4.558),
        Published(0.2, 0.25, mean: 0.9729, variance: 6.891),
        Published(0.25, 0.3, mean: 0.9683, variance: 10.47),
        Published(0.3, 0.4, mean: 0.9693, variance: 31.56),
        Published(0.4, 0.5, mean: 0.9662, variance: 56.36),
    ];

    private static BandFigures Published(double low, double high, double mean, double variance) =>
        new(new Band(low, high), new Measured(mean, Error: 0), new Measured(variance, Error: 0));
}
