namespace CovFlow.Models;

/// <summary>A user's measured power spectrum multipoles, less shot noise, by rising k in h/Mpc. All arrays have one length.</summary>
/// <param name="Source">The file's name, for messages.</param>
internal sealed record MeasuredMultipoles(string Source, double[] K, double[] Monopole)
{
    public double[]? Quadrupole { get; init; }

    /// <summary>The number of modes in each bin, counting both k and −k.</summary>
    public double[]? Modes { get; init; }

    public double[]? MonopoleError { get; init; }

    public double[]? QuadrupoleError { get; init; }

    /// <summary>Whether the file says that it was measured without redshift-space distortions.</summary>
    public bool IsInRealSpace { get; init; }

    /// <summary>Whether the file says that it was measured in a periodic box, with no window.</summary>
    public bool IsOfABox { get; init; }

    public bool IsOfASurvey { get; init; }
}
