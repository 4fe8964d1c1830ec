namespace CovFlow.Models;

/// <summary>A flat universe of matter and dark energy with w(a) = w0 + wa (1 − a). Radiation is left out.</summary>
internal sealed record Cosmology(double OmegaM, double OmegaB, double H, double SpectralIndex, double Sigma8, double W0, double Wa)
{
    /// <summary>H(a)/H₀.</summary>
    public double Expansion(double a) => Math.Sqrt((OmegaM / (a * a * a)) + DarkEnergy(a));

    /// <summary>aH in km/s for each Mpc/h: what turns a peculiar velocity into a comoving shift.</summary>
    public double ComovingHubbleRate(double redshift) => 100 * Expansion(1 / (1 + redshift)) / (1 + redshift);

    /// <summary>Ωm(a).</summary>
    public double MatterShare(double a) => OmegaM / (OmegaM + (DarkEnergy(a) * a * a * a));

    public double EquationOfState(double a) => W0 + (Wa * (1 - a));

    private double DarkEnergy(double a) => (1 - OmegaM) * Math.Pow(a, -3 * (1 + W0 + Wa)) * Math.Exp(-3 * Wa * (1 - a));
}
