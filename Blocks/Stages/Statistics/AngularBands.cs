namespace CovFlow.Stages.Statistics;

/// <summary>The rows of an angular spectrum: for each pair of maps in turn, bands of ℓ from 2, each weighted by 2ℓ + 1.</summary>
internal sealed class AngularBands(int maps, int lmax, int width)
{
    private readonly int[][] bands = [.. Enumerable.Range(2, lmax - 1).Chunk(width)];

    public int Lmax => lmax;

    public (int A, int B)[] Pairs { get; } = AngularTheory.Pairs(maps);

    public int Count => Pairs.Length * bands.Length;

    public Column[] Coordinates =>
    [
        new("ell", Average((_, l) => l)),
        new("modes", [.. Pairs.SelectMany(_ => bands.Select(Modes))]),
        new("bin_a", [.. Pairs.SelectMany(pair => bands.Select(_ => (double)pair.A))]),
        new("bin_b", [.. Pairs.SelectMany(pair => bands.Select(_ => (double)pair.B))]),
    ];

    /// <param name="spectrum">By the pair's number, and ℓ.</param>
    public double[] Average(Func<int, int, double> spectrum) =>
        [.. Enumerable.Range(0, Pairs.Length)
            .SelectMany(pair => bands.Select(band => band.Sum(l => ((2 * l) + 1) * spectrum(pair, l)) / Modes(band)))];

    /// <summary>(Cᵃᶜ Cᵇᵈ + Cᵃᵈ Cᵇᶜ)/((2ℓ + 1) f_sky), in C order (Baratta et al. 2020, Eq. 28).</summary>
    /// <param name="total">Signal plus noise, by the pair's number and ℓ.</param>
    public double[] GaussianCovariance(Func<int, int, double> total, double skyShare)
    {
        double[] matrix = new double[Count * Count];
        foreach (var ((p, (a, b)), (q, (c, d))) in Pairs.Index().SelectMany(first => Pairs.Index().Select(second => (first, second))))
        {
            foreach (var (i, band) in bands.Index())
            {
                double sum = band.Sum(l => ((2 * l) + 1) * ((Of(a, c, l) * Of(b, d, l)) + (Of(a, d, l) * Of(b, c, l))));
                matrix[(((p * bands.Length) + i) * Count) + (q * bands.Length) + i] = sum / (skyShare * Modes(band) * Modes(band));
            }
        }

        return matrix;

        double Of(int a, int b, int l) => total(Array.IndexOf(Pairs, (Math.Min(a, b), Math.Max(a, b))), l);
    }

    private static double Modes(int[] band) => band.Sum(l => (2.0 * l) + 1);
}
