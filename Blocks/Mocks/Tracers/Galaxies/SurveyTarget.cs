namespace CovFlow.Mocks;

/// <summary>Multipoles that were measured in a survey, and so have its window in them.</summary>
/// <remarks>A table's modes are usually those of the box around the survey, so errors that it does not give come from the survey.</remarks>
internal sealed class SurveyTarget : FitTarget
{
    /// <summary>The few directions of a box's modes move a bin by about this share of its error. It counts if the box is unknown.</summary>
    private const double UnknownBoxError = 0.3;

    private readonly SurveyDensity density;
    private readonly Shells? shells;
    private readonly Lazy<WindowMatrix> matrix;

    /// <param name="ownBins">The campaign's, whose modes are used if the table's wavenumbers show that it was measured on them.</param>
    public SurveyTarget(MeasuredMultipoles data, double greatestK, SurveyDensity density, Shells? ownBins)
        : base(data with { Modes = null }, greatestK, Effective(density).Density, Effective(density).Volume)
    {
        using var team = new Team(1);
        this.density = density;
        shells = ownBins is not null && K.All(k => IndexAmong(ownBins.Wavenumbers(team), k) >= 0) ? ownBins : null;
        matrix = new(CreateMatrix);
    }

    public override IEnumerable<double> Fingerprint
    {
        get
        {
            double[] distances = MathNet.Numerics.Generate.LinearSpaced(64, density.Near, density.Far);
            float[] mask = density.Survey.Mask is { } own ? own.Grid.Resample(own.Completeness, new Healpix(32)) : [];
            double[] box = shells?.Box.Sides.ToArray() ?? [];
            return [.. base.Fingerprint, density.FkpPower, .. distances, .. distances.Select(density.AtDistance), .. mask, .. box];
        }
    }

    protected override double LeastShareOfGaussianError => shells is null ? UnknownBoxError : 0;

    public override double[] Observe(Multipole model) => matrix.Value.Apply(model.Invoke)[..Values.Length];

    private static int IndexAmong(double[] wavenumbers, double k) => Array.FindIndex(wavenumbers, own => Math.Abs(own - k) < 1e-6 * k);

    /// <summary>The density whose shot noise is the survey's, and the volume (∫W²)²/∫W⁴ that has as many modes.</summary>
    private static (double Density, double Volume) Effective(SurveyDensity density)
    {
        RadialPoint[] points = density.Survey.Quadrature(double.PositiveInfinity, []);
        double sky = 4 * Math.PI * (density.Survey.Mask?.Mean ?? 1), squares = Integral(2, 2);
        return (squares / Integral(1, 2), sky * squares * squares / Integral(4, 4));

        double Integral(int ofDensity, int ofWeight) => points.Sum(point =>
        {
            double mean = density.AtDistance(point.Distance), volume = point.Width * point.Distance * point.Distance;
            return volume * Math.Pow(mean, ofDensity) / Math.Pow(1 + (mean * density.FkpPower), ofWeight);
        });
    }

    private WindowMatrix CreateMatrix()
    {
        using var team = new Team(1);
        WindowFunction window = new WindowRays(density, density).Trace(team);
        if (shells is null)
            return new(window, [.. K.Zip(Widths, MeasuredBins.About)], GreatestK);

        MeasuredBin[] all = MeasuredBins.Of(shells, window, team);
        return new(window, [.. K.Select(k => all[IndexAmong(shells.Wavenumbers(team), k)])], GreatestK);
    }
}
