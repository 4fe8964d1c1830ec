namespace CovFlow.Stages.Statistics;

/// <summary>What masks, pixels and shot noise do to the spectrum of each pair of maps, which is given by its number.</summary>
/// <param name="pixelWindow">Squared, up to the greatest ℓ of the theory.</param>
internal sealed class PseudoSpectra(IReadOnlyList<CountMaps> counts, AngularBands bands, Footprints footprints, double[] pixelWindow)
{
    public Footprints Footprints => footprints;

    public int TheoryLmax => pixelWindow.Length - 1;

    /// <summary>What a pseudo-C_ℓ is divided by: ⟨ww′⟩ times the pixel window.</summary>
    public double Norm(int pair, int l)
    {
        var (a, b) = bands.TracersOf(pair);
        return footprints.MeanProduct(a, b) * pixelWindow[l];
    }

    /// <summary>
    /// The pseudo-C_ℓ of unclustered objects. Their mean is their own, which takes out the part that looks like the mask.
    /// </summary>
    public double Noise(int pair, int l, double objects)
    {
        if (bands.Pairs[pair].A != bands.Pairs[pair].B)
            return 0;
        int tracer = bands.TracersOf(pair).A;
        double likeTheMask = footprints.MaskSpectra[tracer] is { } own ? own[l] / own[0] : 0;
        double poisson = Math.Pow(counts[0].Grid.PixelArea * footprints.Sum(tracer), 2) / (4 * Math.PI * objects) * (1 - likeTheMask);
        return counts[tracer].Tracer.NoiseShare * poisson;
    }

    /// <summary>The mean estimate for a full-sky spectrum. For the set-up only.</summary>
    public double[] Expected(int pair, double[] fullSky)
    {
        var (a, b) = bands.TracersOf(pair);
        if (footprints.Coupling(a, b) is not { } coupling)
            return fullSky;
        double[] coupled = coupling.Apply([.. fullSky.Zip(pixelWindow, (power, window) => power * window)], bands.Lmax);
        return [.. coupled.Select((power, l) => power / Norm(pair, l))];
    }

    /// <summary>The effective share of the sky between two spectra. For the set-up only.</summary>
    public double SkyShare(int pair, int otherPair)
    {
        var (a, b) = bands.TracersOf(pair);
        var (c, d) = bands.TracersOf(otherPair);
        return footprints.Share(a, b, c, d);
    }

    public NamedArray[] Windows() => BandWindows.Of(bands, footprints, pixelWindow);
}
