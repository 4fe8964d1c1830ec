namespace CovFlow.Perf;

/// <summary>The wavenumbers low ≤ k &lt; high, in h/Mpc.</summary>
internal readonly record struct Band(double Low, double High)
{
    public double Middle => (Low + High) / 2;

    public bool Holds(double k) => k >= Low && k < High;
}

/// <summary>A number with its standard error.</summary>
internal readonly record struct Measured(double Value, double Error)
{
    /// <summary>The ratio to an independent measurement. Both must be positive.</summary>
    public Measured Over(Measured other)
    {
        double ratio = Value / other.Value;
        return new(ratio, ratio * double.Hypot(Error / Value, other.Error / other.Value));
    }
}

/// <summary>A power spectrum in one broad band, in terms that do not depend on the box's volume or bins.</summary>
/// <param name="Mean">⟨P⟩ over a smooth reference spectrum, averaged over the band's modes.</param>
/// <param name="Variance">That of the band's average of P/⟨P⟩, times its number of modes. It is 2 for a Gaussian field.</param>
internal sealed record BandFigures(Band Band, Measured Mean, Measured Variance)
{
    public BandFigures Over(BandFigures other) => new(Band, Mean.Over(other.Mean), Variance.Over(other.Variance));
}
