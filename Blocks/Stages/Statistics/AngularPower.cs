namespace CovFlow.Stages.Statistics;

/// <summary>
/// The angular spectra of the counts in bins of redshift: pseudo-C_ℓ of (n − n̄w)/n̄, about each bin's own mean under the mask w.
/// </summary>
/// <remarks>Counts in pixels have white noise, so that is subtracted first; the pixel window and ⟨w²⟩ are divided out after.</remarks>
internal sealed class AngularPower(CountMaps maps, AngularBands bands, SkyMask? mask) : IStatistic
{
    public const string Key = "angular_power";

    private readonly MapSpectra spectra = new(maps.Grid, maps.Bins, bands.Lmax);
    private Sky? sky;

    public string Name => Key;

    public int Bins => bands.Count;

    public IReadOnlyList<Product> Inputs => [maps.Lease];

    /// <summary>The highest ℓ that the theory needs: a mask brings power down from above lmax.</summary>
    public static int TheoryLmax(int lmax, bool isMasked) => isMasked ? (3 * lmax / 2) + 50 : lmax;

    public void Reserve(WorkspacePlan plan)
    {
        spectra.Reserve(plan);
        if (mask is not null)
        {
            plan.SharedBytes += sizeof(float) * ((long)maps.Grid.Pixels + mask.Grid.Pixels);
            plan.SetUpBytes += new HarmonicAnalysis(maps.Grid, MaskLmax).ScratchBytes + Harmonics.BytesFor(MaskLmax);
        }
    }

    public void Run(Realisation realisation)
    {
        Sky seen = sky ??= Look(realisation.Team);
        double[] totals = [.. Enumerable.Range(0, maps.Bins).Select(bin => Total(maps.Counts(realisation, bin)))];
        if (Array.IndexOf(totals, 0) is >= 0 and var empty)
            throw new InputException(
                $"Realisation {realisation.Index} has no objects in redshift bin {empty}. Raise the density, or widen the bin.");
        double[][] raw = spectra.Measure(
            bin => (first, values) =>
                Contrast(maps.Counts(realisation, bin).Slice(first, values.Length), first, seen.Sum / totals[bin], values),
            realisation);
        realisation.Record(Name,
            bands.Average((pair, l) => (raw[pair][l] - Noise(pair, l, totals[bands.Pairs[pair].A])) / (seen.MeanSquare * seen.Window[l])));
    }

    public StatisticLayout Describe(Theory? theory, Team team)
    {
        Sky seen = sky ??= Look(team);
        string[] notes =
        [
            "Angular spectra of the counts in bins of redshift, less shot noise, over the pixel window and the mask's mean square.",
            $"ell is a band's mean; bin_a and bin_b count from 0, between the redshifts {string.Join(", ", maps.Edges.Select(edge => FormattableString.Invariant($"{edge}")))}.",
        ];
        if (theory?.Cone is not { } cone)
            return new(Name, bands.Coordinates, [Column.Unknown("expected", Bins)]) { Notes = notes };

        var integral = new AngularTheory(cone.Survey, maps.Edges, theory.Box, seen.Window.Length - 1, cone.Reach, team);
        double[][]? model = cone.Model is null ? null : Masked(integral.OnModes(cone.Model, cone.Velocities)), table = cone.Table is null
            ? null
            : Masked(integral.InTheContinuum(cone.Table));
        NamedArray gaussian = bands.GaussianCovariance(
            (pair, l) => ((model ?? table)?[pair][l] ?? double.NaN)
                + (Noise(pair, l, integral.ObjectsASteradian[bands.Pairs[pair].A] * maps.Grid.PixelArea * seen.Sum)
                    / (seen.MeanSquare * seen.Window[l])),
            seen.Share);
        return new(Name, bands.Coordinates, [Banded("expected", model), Banded("table", table), gaussian.Variances()])
        {
            Notes = notes,
            Arrays = [gaussian],
        };

        Column Banded(string name, double[][]? values) =>
            values is null ? Column.Unknown(name, Bins) : new(name, bands.Average((pair, l) => values[pair][l]));

        double[][] Masked(double[][] fullSky) => seen.Coupling is not { } coupling ? fullSky : [.. fullSky.Select(spectrum =>
            coupling.Apply([.. spectrum.Zip(seen.Window, (power, window) => power * window)], bands.Lmax)
                .Select((power, l) => power / (seen.MeanSquare * seen.Window[l])).ToArray())];
    }

    private int MaskLmax => Math.Max(bands.Lmax, Math.Min(2 * bands.Lmax, (3 * maps.Grid.Nside) - 1));

    private static double Total(ReadOnlySpan<int> counts)
    {
        long total = 0;
        foreach (int count in counts)
            total += count;
        return total;
    }

    private void Contrast(ReadOnlySpan<int> counts, int first, double scale, Span<double> values)
    {
        ReadOnlySpan<float> weights = sky?.Weights is { } all ? all.AsSpan(first, counts.Length) : [];
        for (int i = 0; i < counts.Length; i++)
            values[i] = (scale * counts[i]) - (weights.IsEmpty ? 1 : weights[i]);
    }

    /// <summary>
    /// The pseudo-C_ℓ of unclustered objects. Their mean is their own, which takes out the part that looks like the mask.
    /// </summary>
    private double Noise(int pair, int l, double objects) => bands.Pairs[pair].A != bands.Pairs[pair].B || sky is null ? 0
        : Math.Pow(maps.Grid.PixelArea * sky.Sum, 2) / (4 * Math.PI * objects)
            * (1 - (sky.Coupling is { Spectrum: var own } ? own[l] / own[0] : 0));

    private Sky Look(Team team)
    {
        Healpix grid = maps.Grid;
        double[] window = PixelWindow.Squared(grid.Nside, TheoryLmax(bands.Lmax, mask is not null));
        if (mask is null)
            return new(window, null, grid.Pixels, 1, 1, null);
        float[] weights = mask.Grid.Resample(mask.Completeness, grid);
        double squares = weights.Average(w => (double)w * w);
        return new(window, weights, weights.Sum(w => (double)w), squares, squares * squares / weights.Average(w => Math.Pow(w, 4)),
            new MaskCoupling(grid, weights, MaskLmax, team));
    }

    /// <param name="Window">The pixel window, squared.</param>
    /// <param name="Weights">The mask on the maps' grid, and <paramref name="Sum"/> its sum.</param>
    /// <param name="Share">The effective share of the sky, ⟨w²⟩²/⟨w⁴⟩.</param>
    private sealed record Sky(double[] Window, float[]? Weights, double Sum, double MeanSquare, double Share, MaskCoupling? Coupling);
}
