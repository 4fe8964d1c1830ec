using static System.Math;

namespace CovFlow.Models;

/// <summary>The linear spectrum at z = 0 from the transfer function with baryons of Eisenstein &amp; Hu (1998).</summary>
internal sealed class EisensteinHu : PowerSpectrum
{
    /// <summary>The temperature of the microwave background over 2.7 K.</summary>
    private const double Theta = 2.7255 / 2.7;

    private readonly Cosmology cosmology;
    private readonly double baryonShare, equality, soundHorizon, silk, alphaCold, betaCold, alphaBaryon, betaBaryon, betaNode;

    /// <remarks>Lengths here are in Mpc, as in the paper.</remarks>
    private EisensteinHu(Cosmology cosmology)
    {
        this.cosmology = cosmology;
        double matter = cosmology.OmegaM * cosmology.H * cosmology.H, baryons = cosmology.OmegaB * cosmology.H * cosmology.H;
        double f = baryonShare = baryons / matter, zEquality = 2.5e4 * matter / Pow(Theta, 4);
        equality = 7.46e-2 * matter / (Theta * Theta);
        double b1 = 0.313 * Pow(matter, -0.419) * (1 + (0.607 * Pow(matter, 0.674))), b2 = 0.238 * Pow(matter, 0.223);
        double zDrag = 1291 * Pow(matter, 0.251) / (1 + (0.659 * Pow(matter, 0.828))) * (1 + (b1 * Pow(baryons, b2)));
        double rDrag = 31.5e3 * baryons / Pow(Theta, 4) / zDrag, rEquality = rDrag * zDrag / zEquality;
        soundHorizon = 2 / (3 * equality) * Sqrt(6 / rEquality) * Log((Sqrt(1 + rDrag) + Sqrt(rDrag + rEquality)) / (1 + Sqrt(rEquality)));
        silk = 1.6 * Pow(baryons, 0.52) * Pow(matter, 0.73) * (1 + Pow(10.4 * matter, -0.95));

        double a1 = Pow(46.9 * matter, 0.670) * (1 + Pow(32.1 * matter, -0.532)),
            a2 = Pow(12 * matter, 0.424) * (1 + Pow(45 * matter, -0.582));
        alphaCold = Pow(a1, -f) * Pow(a2, -f * f * f);
        betaCold = 1 / (1 + (0.944 / (1 + Pow(458 * matter, -0.708)) * (Pow(1 - f, Pow(0.395 * matter, -0.0266)) - 1)));

        double y = (1 + zEquality) / (1 + zDrag), root = Sqrt(1 + y),
            g = y * ((-6 * root) + ((2 + (3 * y)) * Log((root + 1) / (root - 1))));
        alphaBaryon = 2.07 * equality * soundHorizon * Pow(1 + rDrag, -0.75) * g;
        betaBaryon = 0.5 + f + ((3 - (2 * f)) * Sqrt(Pow(17.2 * matter, 2) + 1));
        betaNode = 8.41 * Pow(matter, 0.435);
    }

    /// <summary>The spectrum with the cosmology's σ8.</summary>
    public static PowerSpectrum Normalised(Cosmology cosmology)
    {
        // The formulas are 0/0 with no baryons at all.
        var shape = new EisensteinHu(cosmology with { OmegaB = Max(cosmology.OmegaB, 1e-8) });
        return shape.Scaled(Pow(cosmology.Sigma8 / shape.Sigma(8), 2));
    }

    public override double At(double k) => Pow(k, cosmology.SpectralIndex) * Pow(Transfer(k * cosmology.H), 2);

    private double Transfer(double k)
    {
        double ks = k * soundHorizon, blend = 1 / (1 + Pow(ks / 5.4, 4));
        double cold = (blend * Pressureless(k, 1, betaCold)) + ((1 - blend) * Pressureless(k, alphaCold, betaCold));
        double phase = ks / Cbrt(1 + Pow(betaNode / ks, 3));
        double envelope = (Pressureless(k, 1, 1) / (1 + Pow(ks / 5.2, 2)))
            + (alphaBaryon / (1 + Pow(betaBaryon / ks, 3)) * Exp(-Pow(k / silk, 1.4)));
        return (baryonShare * envelope * Sin(phase) / phase) + ((1 - baryonShare) * cold);
    }

    private double Pressureless(double k, double alpha, double beta)
    {
        double q = k / (13.41 * equality), logarithm = Log(E + (1.8 * beta * q));
        return logarithm / (logarithm + (((14.2 / alpha) + (386 / (1 + (69.9 * Pow(q, 1.08))))) * q * q));
    }
}
