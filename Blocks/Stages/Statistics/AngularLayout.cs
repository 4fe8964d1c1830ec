namespace CovFlow.Stages.Statistics;

/// <summary>The bins of <see cref="AngularPower"/>, their windows, and what a campaign's model predicts in them.</summary>
internal sealed class AngularLayout(IReadOnlyList<CountMaps> counts, AngularBands bands, PseudoSpectra pseudo)
{
    private IReadOnlyList<double> Edges => counts[0].Edges;

    public StatisticLayout Describe(Theory? theory, Team team)
    {
        NamedArray[] windows = pseudo.Windows();
        var layout = new StatisticLayout(AngularPower.Key, bands.Coordinates, [Column.Unknown("expected", bands.Count)])
        {
            Notes = [.. Notes(windows)],
            Arrays = windows,
        };
        if (theory?.Cone is null)
            return layout;

        var predictions = new AngularPredictions(theory, Edges, pseudo.TheoryLmax, team);
        double[]?[] model = Masked(predictions.Model), table = Masked(predictions.Table);
        NamedArray gaussian = bands.GaussianCovariance(SignalAndNoise, pseudo.SkyShare);
        return layout with
        {
            Predictions = [Banded("expected", model), Banded("table", table), gaussian.Variances()],
            Arrays = [gaussian, .. windows, .. CountsByRedshift(theory)],
        };

        double SignalAndNoise(int pair, int l)
        {
            var map = bands.Maps[bands.Pairs[pair].A];
            double objects = predictions.ObjectsASteradian(map) * counts[0].Grid.PixelArea * pseudo.Footprints.Sum(map.Tracer);
            double signal = (model[pair] ?? table[pair])?[l] ?? double.NaN;
            return signal + (pseudo.Noise(pair, l, objects) / pseudo.Norm(pair, l));
        }
    }

    private IEnumerable<string> Notes(NamedArray[] windows)
    {
        string redshifts = string.Join(", ", Edges.Select(edge => FormattableString.Invariant($"{edge}")));
        yield return
            "Angular spectra of the counts in bins of redshift, less shot noise, over the pixel window and the mask's mean square.";
        yield return $"ell is a band's mean; bin_a and bin_b count from 0, between the redshifts {redshifts}.";
        if (counts.Count > 1)
            yield return TracerBlocks.NoteOn(counts.Select(maps => maps.Tracer));
        yield return BandWindows.NoteOn(windows);
    }

    /// <summary>The mean estimate of each pair of maps, by ℓ; null where the full-sky spectrum is not known.</summary>
    private double[]?[] Masked(Func<(int, int), (int, int), double[]?> fullSkyOf)
    {
        double[]?[] spectra = new double[bands.Pairs.Length][];
        foreach (var (pair, (a, b)) in bands.Pairs.Index())
        {
            if (fullSkyOf(bands.Maps[a], bands.Maps[b]) is { } fullSky)
                spectra[pair] = pseudo.Expected(pair, fullSky);
        }

        return spectra;
    }

    private Column Banded(string name, double[]?[] spectra) => new(name, bands.Average((pair, l) => spectra[pair]?[l] ?? double.NaN));

    private NamedArray[] CountsByRedshift(Theory theory)
    {
        Survey[] surveys = [.. (theory.Tracers?.Each ?? [theory]).Select(each => each.Cone!.Survey)];
        var samples = bands.Maps.Select(map => (surveys[map.Tracer], Edges[map.Bin], Edges[map.Bin + 1]));
        return new RedshiftDistributions(surveys).Counts([.. samples]);
    }
}
