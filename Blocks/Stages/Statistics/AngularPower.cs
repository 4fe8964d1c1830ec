namespace CovFlow.Stages.Statistics;

/// <summary>
/// The angular spectra of the counts in bins of redshift: pseudo-C_ℓ of (n − n̄w)/n̄, about each bin's own mean under the mask w.
/// </summary>
/// <remarks>Counts in pixels have white noise, so that is subtracted first; the pixel window and ⟨ww′⟩ are divided out after.</remarks>
/// <param name="counts">The maps of each tracer.</param>
/// <param name="masks">Each tracer's, or null for the whole sky.</param>
internal sealed class AngularPower(IReadOnlyList<CountMaps> counts, AngularBands bands, IReadOnlyList<SkyMask?> masks) : IStatistic
{
    public const string Key = "angular_power";

    private readonly MapSpectra spectra = new(counts[0].Grid, bands.Maps.Length, bands.Lmax);
    private Sky? sky;

    public string Name => Key;

    public int Bins => bands.Count;

    public IReadOnlyList<Product> Inputs => [.. counts.Select(maps => maps.Lease)];

    /// <summary>No fewer than the values that masks put in the band-power windows.</summary>
    public double WindowValues
    {
        get
        {
            double ofOne = bands.Bands.Count * (TheoryLmax(bands.Lmax, isMasked: true) + 1.0);
            bool areKept = masks.Any(mask => mask is not null) && ofOne <= BandWindows.MostValues;
            return areKept ? Math.Min(BandWindows.MostValues, ofOne * masks.Count * (masks.Count + 1) / 2) : 0;
        }
    }

    private Healpix Grid => counts[0].Grid;

    private int MaskLmax => Math.Max(bands.Lmax, Math.Min(2 * bands.Lmax, (3 * Grid.Nside) - 1));

    /// <summary>The highest ℓ that the theory needs: a mask brings power down from above lmax.</summary>
    public static int TheoryLmax(int lmax, bool isMasked) => isMasked ? (3 * lmax / 2) + 50 : lmax;

    public void Reserve(WorkspacePlan plan)
    {
        spectra.Reserve(plan);
        if (masks.All(mask => mask is null))
            return;
        plan.SharedBytes += masks.Sum(mask => sizeof(float) * ((long)Grid.Pixels + (mask?.Grid.Pixels ?? 0)));
        plan.SetUpBytes += Math.Min(2, masks.Count) * (new HarmonicAnalysis(Grid, MaskLmax).ScratchBytes + Harmonics.BytesFor(MaskLmax));
    }

    public void Run(Realisation realisation)
    {
        Sky seen = sky ??= Look(realisation.Team);
        double[] totals = [.. bands.Maps.Select(map => Total(counts[map.Tracer].Counts(realisation, map.Bin)))];
        if (Array.IndexOf(totals, 0) is >= 0 and var empty)
        {
            var (tracer, bin) = bands.Maps[empty];
            throw new InputException(
                $"Realisation {realisation.Index} has no {counts[tracer].Tracer.Name} in redshift bin {bin}. Raise the density, or widen the bin.");
        }

        double[][] raw = spectra.Measure(ReaderOf, bands.Pairs, realisation);
        realisation.Record(Name, bands.Average((pair, l) => (raw[pair][l] - Noise(seen, pair, l, totals[bands.Pairs[pair].A])) / Norm(seen, pair, l)));

        PixelReader ReaderOf(int map)
        {
            var (tracer, bin) = bands.Maps[map];
            double scale = seen.Footprints.Sum(tracer) / totals[map];
            float[]? weights = seen.Footprints.WeightsOf(tracer);
            return (first, values) => Contrast(counts[tracer].Counts(realisation, bin).Slice(first, values.Length), weights, first, scale, values);
        }
    }

    public StatisticLayout Describe(Theory? theory, Team team)
    {
        Sky seen = sky ??= Look(team);
        IReadOnlyList<double> edges = counts[0].Edges;
        NamedArray[] windows = BandWindows.Of(bands, seen.Footprints, seen.Window);
        string[] notes =
        [
            "Angular spectra of the counts in bins of redshift, less shot noise, over the pixel window and the mask's mean square.",
            $"ell is a band's mean; bin_a and bin_b count from 0, between the redshifts {string.Join(", ", edges.Select(edge => FormattableString.Invariant($"{edge}")))}.",
            .. counts.Count > 1 ? [TracerBlocks.NoteOn(counts.Select(maps => maps.Tracer))] : (string[])[],
            BandWindows.NoteOn(windows),
        ];
        if (theory?.Cone is null)
            return new(Name, bands.Coordinates, [Column.Unknown("expected", Bins)]) { Notes = notes, Arrays = windows };

        var predictions = new AngularPredictions(theory, edges, seen.Window.Length - 1, team);
        double[]?[] model = Masked(predictions.Model), table = Masked(predictions.Table);
        NamedArray gaussian = bands.GaussianCovariance(
            (pair, l) => ((model[pair] ?? table[pair])?[l] ?? double.NaN) + (Noise(seen, pair, l, MeanObjects(pair)) / Norm(seen, pair, l)),
            (row, column) => seen.Footprints.Share(TracersOf(row).A, TracersOf(row).B, TracersOf(column).A, TracersOf(column).B));
        return new(Name, bands.Coordinates, [Banded("expected", model), Banded("table", table), gaussian.Variances()])
        {
            Notes = notes,
            Arrays = [gaussian, .. windows, .. CountsByRedshift(theory, edges)],
        };

        Column Banded(string name, double[]?[] values) => new(name, bands.Average((pair, l) => values[pair]?[l] ?? double.NaN));

        double MeanObjects(int pair) =>
            predictions.ObjectsASteradian(bands.Maps[bands.Pairs[pair].A]) * Grid.PixelArea * seen.Footprints.Sum(TracersOf(pair).A);

        double[]?[] Masked(Func<(int, int), (int, int), double[]?> fullSky) =>
            [.. bands.Pairs.Select((maps, pair) => fullSky(bands.Maps[maps.A], bands.Maps[maps.B]) is { } own ? Mask(seen, pair, own) : null)];
    }

    private static double Total(ReadOnlySpan<int> counts)
    {
        long total = 0;
        foreach (int count in counts)
            total += count;
        return total;
    }

    private static void Contrast(ReadOnlySpan<int> counts, float[]? mask, int first, double scale, Span<double> values)
    {
        ReadOnlySpan<float> weights = mask is null ? [] : mask.AsSpan(first, counts.Length);
        for (int i = 0; i < counts.Length; i++)
            values[i] = (scale * counts[i]) - (weights.IsEmpty ? 1 : weights[i]);
    }

    private NamedArray[] CountsByRedshift(Theory theory, IReadOnlyList<double> edges)
    {
        Survey[] surveys = [.. (theory.Tracers?.Each ?? [theory]).Select(each => each.Cone!.Survey)];
        var samples = bands.Maps.Select(map => (surveys[map.Tracer], edges[map.Bin], edges[map.Bin + 1]));
        return new RedshiftDistributions(surveys).Counts([.. samples]);
    }

    private (int A, int B) TracersOf(int pair) => (bands.Maps[bands.Pairs[pair].A].Tracer, bands.Maps[bands.Pairs[pair].B].Tracer);

    private double Norm(Sky seen, int pair, int l) => seen.Footprints.MeanProduct(TracersOf(pair).A, TracersOf(pair).B) * seen.Window[l];

    private double[] Mask(Sky seen, int pair, double[] fullSky)
    {
        if (seen.Footprints.Coupling(TracersOf(pair).A, TracersOf(pair).B) is not { } coupling)
            return fullSky;
        double[] coupled = coupling.Apply([.. fullSky.Zip(seen.Window, (power, window) => power * window)], bands.Lmax);
        return [.. coupled.Select((power, l) => power / Norm(seen, pair, l))];
    }

    /// <summary>
    /// The pseudo-C_ℓ of unclustered objects. Their mean is their own, which takes out the part that looks like the mask.
    /// </summary>
    private double Noise(Sky seen, int pair, int l, double objects)
    {
        if (bands.Pairs[pair].A != bands.Pairs[pair].B)
            return 0;
        int tracer = TracersOf(pair).A;
        double likeTheMask = seen.Footprints.MaskSpectra[tracer] is { } own ? own[l] / own[0] : 0;
        double poisson = Math.Pow(Grid.PixelArea * seen.Footprints.Sum(tracer), 2) / (4 * Math.PI * objects) * (1 - likeTheMask);
        return counts[tracer].Tracer.NoiseShare * poisson;
    }

    private Sky Look(Team team) => new(
        PixelWindow.Squared(Grid.Nside, TheoryLmax(bands.Lmax, masks.Any(mask => mask is not null))), new Footprints(Grid, masks, MaskLmax, team));

    /// <param name="Window">The pixel window, squared.</param>
    private sealed record Sky(double[] Window, Footprints Footprints);
}
