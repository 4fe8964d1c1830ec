namespace CovFlow.Mocks;

/// <summary>The spectrum that a campaign asks for: the user's, with bias, smoothing and growth.</summary>
/// <param name="Redshift">The epoch that is simulated.</param>
/// <param name="SourceRedshift">The epoch that the user's spectrum was at.</param>
internal sealed record InputSpectrum(GridSpectrum Spectrum, double Redshift, double SourceRedshift)
{
    /// <summary>The unbiased, unsmoothed linear spectrum at <see cref="Redshift"/>; null unless it is known to be linear.</summary>
    public PowerSpectrum? Linear { get; init; }

    /// <summary>What <see cref="Spectrum"/> would be without halofit, with its bias and smoothing; null if there is no halofit.</summary>
    public GridSpectrum? BeforeHalofit { get; init; }

    /// <summary>The matter's linear spectrum at <see cref="Redshift"/>: the user's if that is known, or else the cosmology's.</summary>
    public PowerSpectrum LinearIn(Cosmology cosmology) =>
        Linear ?? EisensteinHu.Normalised(cosmology).Scaled(Math.Pow(new Growth(cosmology).Factor(Redshift), 2));
}

/// <summary>What is done to a user's spectrum: it is multiplied by b², by the growth squared, and by exp(−k²R²).</summary>
/// <param name="Redshift">The epoch to simulate; null for that of the spectrum.</param>
internal sealed record SpectrumAdjustment(Box Box, Cosmology Cosmology, double? Redshift, double Bias, double Smoothing)
{
    private readonly Growth growth = new(Cosmology);

    public InputSpectrum Of(PowerSpectrum spectrum, double epoch) =>
        new(new IsotropicSpectrum(Box, spectrum.Scaled(FactorFrom(epoch), Smoothing)), Redshift ?? epoch, epoch);

    /// <summary>As <see cref="Of(PowerSpectrum, double)"/>, for a spectrum that is known to be linear.</summary>
    public InputSpectrum OfLinear(PowerSpectrum linear, double epoch) =>
        Of(linear, epoch) with { Linear = linear.Scaled(Math.Pow(growth.Factor(Redshift ?? epoch) / growth.Factor(epoch), 2)) };

    /// <summary>Growth, then halofit, then bias and smoothing. With no non-linear scale there is no fit, and P stays linear.</summary>
    public (InputSpectrum Input, Halofit? Fit) WithHalofit(PowerSpectrum linear, double epoch)
    {
        InputSpectrum input = OfLinear(linear, epoch);
        if (Halofit.Of(input.Linear!, Cosmology, input.Redshift) is not { } fit)
            return (input, null);
        var nonlinear = new IsotropicSpectrum(Box, fit.Scaled(Bias * Bias, Smoothing));
        return (input with { Spectrum = nonlinear, BeforeHalofit = input.Spectrum }, fit);
    }

    /// <param name="power">By the indices |kx|, |ky| and |kz| of a mode.</param>
    public InputSpectrum Of(Func<int, int, int, double> power, double epoch)
    {
        double factor = FactorFrom(epoch), width = Smoothing * Box.Fundamental;
        return new(new SampledSpectrum(Box, Adjusted), Redshift ?? epoch, epoch);

        double Adjusted(int x, int y, int z) => factor * power(x, y, z) * Math.Exp(-width * width * Box.Square(x, y, z));
    }

    /// <summary>The cosmology's own linear spectrum at an epoch.</summary>
    public PowerSpectrum BuiltIn(double epoch) => EisensteinHu.Normalised(Cosmology).Scaled(Math.Pow(growth.Factor(epoch), 2));

    private double FactorFrom(double epoch) => Math.Pow(Bias * growth.Factor(Redshift ?? epoch) / growth.Factor(epoch), 2);
}
