namespace CovFlow.Mocks;

/// <summary>The bins that a fit matches, with their errors. Vectors hold the monopole's bins, and then any of the quadrupole's.</summary>
internal class FitTarget
{
    /// <summary>
    /// The model is trusted to this share of P₀ in a bin of <see cref="UsualWidth"/>. It keeps the many modes of a large simulation's
    /// small scales from outweighing all the rest.
    /// </summary>
    private const double ModelError = 0.005, UsualWidth = 0.005;

    private readonly MeasuredMultipoles data;
    private readonly double[] widths;
    private readonly double density, volume;

    /// <param name="density">That of the galaxies, for the errors of a table that gives none.</param>
    /// <param name="volume">The same, for one that does not give its modes.</param>
    public FitTarget(MeasuredMultipoles data, double greatestK, double density, double volume)
    {
        (this.data, this.density, this.volume, GreatestK) = (data, density, volume, greatestK);
        K = [.. data.K.TakeWhile(k => k <= greatestK)];
        widths = [.. K.Select((_, bin) => WidthOf(data.K, bin))];
        Poles = data.Quadrupole is null || data.IsInRealSpace ? 1 : 2;
        Values = [.. data.Monopole[..K.Length], .. Poles == 2 ? data.Quadrupole![..K.Length] : []];
    }

    public MeasuredMultipoles Data => data;

    public double GreatestK { get; }

    public double[] K { get; }

    public int Poles { get; }

    public double[] Values { get; }

    protected IReadOnlyList<double> Widths => widths;

    /// <summary>Every number that a fit to it depends on.</summary>
    public virtual IEnumerable<double> Fingerprint => [GreatestK, data.IsInRealSpace ? 1 : 0, .. K, .. Values, .. Errors(Values)];

    protected virtual double LeastShareOfGaussianError => 0;

    /// <summary>What would be measured in these bins of a box's multipoles.</summary>
    public virtual double[] Observe(Multipole model)
    {
        // Two Gauss points about a bin's mean k take in the spectrum's curvature across it.
        double[] observed = new double[Values.Length];
        for (int i = 0; i < observed.Length; i++)
        {
            var (pole, bin) = Math.DivRem(i, K.Length);
            double offset = Math.Min(widths[bin] / Math.Sqrt(12), K[bin] / 2);
            observed[i] = (model(2 * pole, K[bin] - offset) + model(2 * pole, K[bin] + offset)) / 2;
        }

        return observed;
    }

    /// <summary>The table's own errors or Gaussian ones, with the model's in quadrature.</summary>
    /// <param name="smooth">A model near the values. Errors taken from noisy values would favour the low ones.</param>
    public double[] Errors(double[] smooth)
    {
        double[] errors = new double[Values.Length];
        for (int i = 0; i < errors.Length; i++)
        {
            var (pole, bin) = Math.DivRem(i, K.Length);
            double monopole = Math.Abs(smooth[bin]), spread = Math.Sqrt((4 * pole) + 1);
            double modes = data.Modes?[bin] ?? (volume * K[bin] * K[bin] * widths[bin] / (2 * Math.PI * Math.PI));
            double gaussian = spread * Math.Sqrt(2 / modes) * (monopole + (1 / density));
            double? given = (pole == 0 ? data.MonopoleError : data.QuadrupoleError)?[bin];
            double own = given > 0 ? Math.Max(given.Value, LeastShareOfGaussianError * gaussian) : gaussian;
            errors[i] = double.Hypot(own, spread * ModelError * monopole * Math.Sqrt(UsualWidth / widths[bin]));
        }

        return errors;
    }

    private static double WidthOf(double[] k, int bin)
    {
        int before = Math.Max(0, bin - 1), after = Math.Min(k.Length - 1, bin + 1);
        return after > before ? (k[after] - k[before]) / (after - before) : k[bin];
    }
}
