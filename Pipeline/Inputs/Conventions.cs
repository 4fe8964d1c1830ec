// These are the values of settings, and so belong to the namespace that hosts use.
namespace CovFlow.Campaigns;

/// <summary>The units of a table of k and P(k).</summary>
public enum WavenumberUnits
{
    /// <summary>k in h/Mpc and P in (Mpc/h)³.</summary>
    [Named("h/Mpc")]
    HPerMpc,

    /// <summary>k in 1/Mpc and P in Mpc³.</summary>
    [Named("1/Mpc")]
    PerMpc,
}

/// <summary>The Fourier convention of a table of P(k).</summary>
public enum PowerConvention
{
    /// <summary>As CLASS and CAMB write it: shot noise is 1/n̄.</summary>
    Class,

    /// <summary>As COVMOS writes it: the table holds P/(2π)³.</summary>
    Covmos,
}

/// <summary>The columns of a distribution's table.</summary>
public enum TableForm
{
    /// <summary>A value, then its probability density.</summary>
    Pdf,

    /// <summary>A value, then the probability below it.</summary>
    Cdf,

    /// <summary>A probability, then the value with that much below it.</summary>
    Quantiles,
}

/// <summary>What a distribution is of.</summary>
public enum DensityVariable
{
    /// <summary>The contrast δ.</summary>
    Delta,

    /// <summary>The density, in any unit.</summary>
    Density,

    /// <summary>Its natural logarithm, such as ln(1 + δ).</summary>
    LogDensity,

    [Named("log10_density")]
    Log10Density,
}
