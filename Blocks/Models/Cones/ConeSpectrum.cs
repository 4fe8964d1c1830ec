namespace CovFlow.Models;

/// <summary>
/// How the clustering changes along a cone: the spectra at some redshifts, between which each mode's amplitude is interpolated.
/// </summary>
/// <param name="Spectra">One for each of the redshifts, which ascend.</param>
/// <param name="Amplitude">A further factor on δ at each redshift.</param>
internal sealed record ConeSpectrum<T>(IReadOnlyList<double> Redshifts, IReadOnlyList<T> Spectra, Func<double, double> Amplitude)
{
    /// <summary>The redshift whose spectrum an object has, where that is not its own but its slice's.</summary>
    public Func<double, double> Epoch { get; init; } = redshift => redshift;

    /// <summary>The spectra's weights at a redshift: that at <c>Index</c> has 1 − <c>Next</c>, and the one after has <c>Next</c>.</summary>
    public (int Index, double Next) Place(double redshift)
    {
        if (Redshifts.Count == 1)
            return (0, 0);
        redshift = Epoch(redshift);
        int index = Math.Clamp(Redshifts.Count(anchor => anchor <= redshift) - 1, 0, Redshifts.Count - 2);
        return (index, Math.Clamp((redshift - Redshifts[index]) / (Redshifts[index + 1] - Redshifts[index]), 0, 1));
    }

    /// <summary>The weight of one spectrum at a redshift.</summary>
    public double WeightOf(int spectrum, double redshift)
    {
        var (index, next) = Place(redshift);
        if (spectrum == index)
            return 1 - next;
        return spectrum == index + 1 ? next : 0;
    }
}
