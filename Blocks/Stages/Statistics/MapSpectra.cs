namespace CovFlow.Stages.Statistics;

/// <summary>The auto- and cross-spectra of some maps, as plain sums over pixels.</summary>
internal sealed class MapSpectra(Healpix grid, int maps, int lmax)
{
    private readonly HarmonicAnalysis analysis = new(grid, lmax);
    private readonly BufferLease[] harmonicLeases =
        [.. Enumerable.Range(0, maps).Select(map => new BufferLease($"harmonics of map {map}", Harmonics.BytesFor(lmax)))];

    private BufferLease Rings => new("rings of a map", analysis.ScratchBytes);

    public void Reserve(WorkspacePlan plan) => plan.Use([Rings, .. harmonicLeases]);

    /// <summary>C_ℓ from 0, for each pair of maps.</summary>
    public double[][] Measure(Func<int, PixelReader> readerOf, (int A, int B)[] pairs, Realisation realisation)
    {
        Harmonics[] harmonics = [.. harmonicLeases.Select(lease => new Harmonics(lmax, lease.In(realisation)))];
        foreach (var (map, result) in harmonics.Index())
            analysis.Run(readerOf(map), Rings.In(realisation), result, realisation.Team);
        return [.. pairs.Select(pair => harmonics[pair.A].CrossSpectrum(harmonics[pair.B]))];
    }
}
