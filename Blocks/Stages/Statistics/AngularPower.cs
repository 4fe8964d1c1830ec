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
    private PseudoSpectra? corrections;

    public string Name => Key;

    public int Bins => bands.Count;

    public IReadOnlyList<Product> Inputs => [.. counts.Select(maps => maps.Lease)];

    /// <summary>No fewer than the values that masks put in the band-power windows.</summary>
    public double WindowValues
    {
        get
        {
            double ofOne = bands.Bands.Count * (TheoryLmax(bands.Lmax, isMasked: true) + 1.0);
            bool areKept = IsMasked && ofOne <= BandWindows.MostValues;
            return areKept ? Math.Min(BandWindows.MostValues, ofOne * masks.Count * (masks.Count + 1) / 2) : 0;
        }
    }

    private Healpix Grid => counts[0].Grid;

    private bool IsMasked => masks.Any(mask => mask is not null);

    private int MaskLmax => Math.Max(bands.Lmax, Math.Min(2 * bands.Lmax, (3 * Grid.Nside) - 1));

    /// <summary>The highest ℓ that the theory needs: a mask brings power down from above lmax.</summary>
    public static int TheoryLmax(int lmax, bool isMasked) => isMasked ? (3 * lmax / 2) + 50 : lmax;

    public void Reserve(WorkspacePlan plan)
    {
        spectra.Reserve(plan);
        if (!IsMasked)
            return;
        plan.SharedBytes += masks.Sum(mask => sizeof(float) * ((long)Grid.Pixels + (mask?.Grid.Pixels ?? 0)));
        plan.SetUpBytes += Math.Min(2, masks.Count) * (new HarmonicAnalysis(Grid, MaskLmax).ScratchBytes + Harmonics.BytesFor(MaskLmax));
    }

    public void Run(Realisation realisation)
    {
        PseudoSpectra pseudo = Corrections(realisation.Team);
        double[] totals = [.. bands.Maps.Select(map => Total(realisation, map.Tracer, map.Bin))];
        double[][] raw = spectra.Measure(ReaderOf, bands.Pairs, realisation);
        realisation.Record(Name, bands.Average(Estimate));

        double Estimate(int pair, int l) => (raw[pair][l] - pseudo.Noise(pair, l, totals[bands.Pairs[pair].A])) / pseudo.Norm(pair, l);

        PixelReader ReaderOf(int map)
        {
            var (tracer, bin) = bands.Maps[map];
            double scale = pseudo.Footprints.Sum(tracer) / totals[map];
            float[]? mask = pseudo.Footprints.WeightsOf(tracer);
            return (first, values) => Contrast(counts[tracer].Counts(realisation, bin), mask, first, scale, values);
        }
    }

    public StatisticLayout Describe(Theory? theory, Team team) =>
        new AngularLayout(counts, bands, Corrections(team)).Describe(theory, team);

    /// <summary>Writes scale · n − w for the pixels from the first on.</summary>
    private static void Contrast(ReadOnlySpan<int> map, float[]? mask, int first, double scale, Span<double> values)
    {
        ReadOnlySpan<int> counts = map.Slice(first, values.Length);
        ReadOnlySpan<float> weights = mask is null ? [] : mask.AsSpan(first, counts.Length);
        for (int i = 0; i < counts.Length; i++)
            values[i] = (scale * counts[i]) - (weights.IsEmpty ? 1 : weights[i]);
    }

    private double Total(Realisation realisation, int tracer, int bin)
    {
        long total = 0;
        foreach (int count in counts[tracer].Counts(realisation, bin))
            total += count;
        if (total > 0)
            return total;
        string fault = $"Realisation {realisation.Index} has no {counts[tracer].Tracer.Name} in redshift bin {bin}";
        throw new InputException($"{fault}. Raise the density, or widen the bin.");
    }

    private PseudoSpectra Corrections(Team team) => corrections ??= new PseudoSpectra(
        counts, bands, new Footprints(Grid, masks, MaskLmax, team), PixelWindow.Squared(Grid.Nside, TheoryLmax(bands.Lmax, IsMasked)));
}
