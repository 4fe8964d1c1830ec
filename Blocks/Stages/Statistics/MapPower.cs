namespace CovFlow.Stages.Statistics;

/// <summary>
/// The angular spectra of a user's maps as they are, with nothing subtracted or divided out: healpy's anafast with iter = 0.
/// </summary>
internal sealed class MapPower(Healpix grid, IReadOnlyList<double[]> maps, AngularBands bands) : IStatistic
{
    private readonly MapSpectra spectra = new(grid, maps.Count, bands.Lmax);

    public string Name => AngularPower.Key;

    public int Bins => bands.Count;

    public void Reserve(WorkspacePlan plan) => spectra.Reserve(plan);

    public void Run(Realisation realisation)
    {
        double[][] raw =
            spectra.Measure(map => (first, values) => maps[map].AsSpan(first, values.Length).CopyTo(values), bands.Pairs, realisation);
        realisation.Record(Name, bands.Average((pair, l) => raw[pair][l]));
    }

    public StatisticLayout Describe(Theory? theory, Team team) => new(Name, bands.Coordinates, [Column.Unknown("expected", Bins)])
    {
        Notes = ["Angular spectra of the maps as they are. ell is a band's mean; bin_a and bin_b are the file's columns, from 0."],
    };
}
