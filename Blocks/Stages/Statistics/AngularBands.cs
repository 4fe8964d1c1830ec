namespace CovFlow.Stages.Statistics;

/// <summary>The rows of an angular spectrum: for each pair of maps in turn, bands of ℓ from 2, each weighted by 2ℓ + 1.</summary>
internal sealed class AngularBands(int maps, int lmax, int width)
{
    private readonly int[][] bands = [.. Enumerable.Range(2, lmax - 1).Chunk(width)];
    private readonly int width = width;

    public int Lmax => lmax;

    /// <summary>The values of ℓ in each band.</summary>
    public IReadOnlyList<int[]> Bands => bands;

    /// <summary>The tracer and the bin of redshift of each map.</summary>
    public (int Tracer, int Bin)[] Maps { get; private init; } = [.. Enumerable.Range(0, maps).Select(map => (0, map))];

    /// <summary>By the pair of tracers, and then by the pair of bins.</summary>
    public (int A, int B)[] Pairs =>
        field ??= [.. AngularTheory.Pairs(Maps.Length).OrderBy(pair => (Maps[pair.A].Tracer, Maps[pair.B].Tracer))];

    public int Count => Pairs.Length * bands.Length;

    public Column[] Coordinates =>
    [
        new("ell", Average((_, l) => l)),
        new("modes", [.. Pairs.SelectMany(_ => bands.Select(Modes))]),
        Label("bin_a", pair => Maps[pair.A].Bin),
        Label("bin_b", pair => Maps[pair.B].Bin),
        .. Maps[^1].Tracer == 0
            ? (Column[])[]
            : [Label(TracerBlocks.FirstColumn, pair => Maps[pair.A].Tracer), Label(TracerBlocks.SecondColumn, pair => Maps[pair.B].Tracer)],
    ];

    /// <summary>The weight of each ℓ in its band.</summary>
    public static double[] Shares(int[] band)
    {
        double modes = Modes(band);
        return [.. band.Select(l => ((2 * l) + 1) / modes)];
    }

    /// <summary>The tracers of a pair of maps, by its number.</summary>
    public (int A, int B) TracersOf(int pair) => (Maps[Pairs[pair].A].Tracer, Maps[Pairs[pair].B].Tracer);

    /// <summary>The same bands, for the maps of several tracers.</summary>
    public AngularBands Over((int Tracer, int Bin)[] all) => new(all.Length, lmax, width) { Maps = all };

    /// <param name="spectrum">By the pair's number, and ℓ.</param>
    public double[] Average(Func<int, int, double> spectrum) =>
        [.. Enumerable.Range(0, Pairs.Length)
            .SelectMany(pair => bands.Select(band => band.Sum(l => ((2 * l) + 1) * spectrum(pair, l)) / Modes(band)))];

    /// <summary>(Cᵃᶜ Cᵇᵈ + Cᵃᵈ Cᵇᶜ)/((2ℓ + 1) f_sky) (Baratta et al. 2020, Eq. 28). It is zero between different bands.</summary>
    /// <param name="total">Signal plus noise, by the pair's number and ℓ.</param>
    public NamedArray GaussianCovariance(Func<int, int, double> total, double skyShare) => GaussianCovariance(total, (_, _) => skyShare);

    /// <param name="skyShare">By the numbers of the two pairs.</param>
    public NamedArray GaussianCovariance(Func<int, int, double> total, Func<int, int, double> skyShare)
    {
        double[,][] spectra = Tabulate(total);
        double[] modes = [.. bands.Select(Modes)];
        var entries = new (long Place, double Value)[(long)Count * Pairs.Length];
        long side = Count, filled = 0;
        for (int row = 0; row < Count; row++)
        {
            var (a, b) = Pairs[row / bands.Length];
            int band = row % bands.Length;
            for (int pair = 0; pair < Pairs.Length; pair++)
            {
                var (c, d) = Pairs[pair];
                double sum = SumOverModes(bands[band], spectra[a, c], spectra[b, d], spectra[a, d], spectra[b, c]);
                double covariance = sum / (skyShare(row / bands.Length, pair) * modes[band] * modes[band]);
                entries[filled++] = ((row * side) + (pair * bands.Length) + band, covariance);
            }
        }

        return new("covariance_gaussian", side * side, entries, [side, side]);
    }

    private Column Label(string name, Func<(int A, int B), double> number) =>
        new(name, [.. Pairs.SelectMany(pair => bands.Select(_ => number(pair)))]);

    private static double SumOverModes(int[] band, double[] ac, double[] bd, double[] ad, double[] bc)
    {
        double sum = 0;
        foreach (int l in band)
            sum += ((2 * l) + 1) * ((ac[l] * bd[l]) + (ad[l] * bc[l]));
        return sum;
    }

    /// <summary>The spectrum of any two maps, in either order, by ℓ.</summary>
    private double[,][] Tabulate(Func<int, int, double> spectrum)
    {
        double[,][] spectra = new double[Maps.Length, Maps.Length][];
        foreach (var (pair, (a, b)) in Pairs.Index())
        {
            double[] values = new double[lmax + 1];
            for (int l = 2; l <= lmax; l++)
                values[l] = spectrum(pair, l);
            (spectra[a, b], spectra[b, a]) = (values, values);
        }

        return spectra;
    }

    private static double Modes(int[] band) => band.Sum(l => (2.0 * l) + 1);
}
