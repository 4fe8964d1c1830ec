namespace CovFlow;

/// <summary>A way to find the spectrum of the Gaussian field.</summary>
public enum SolverMethod
{
    /// <summary><see cref="Mehler"/>, and <see cref="Itam"/> if that does not converge.</summary>
    Auto,

    /// <summary>The Hermite series of the correlation map, inverted exactly.</summary>
    Mehler,

    /// <summary>The iteration of Tosone et al. (2020), by Hankel transforms and then on the grid.</summary>
    Itam,

    /// <summary>The iteration of Brown (2013), on realisations.</summary>
    Distortion,
}
