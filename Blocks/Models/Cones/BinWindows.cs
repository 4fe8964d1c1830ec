namespace CovFlow.Models;

/// <summary>How the count of each redshift bin responds to the density, and to radial shifts, at each distance.</summary>
/// <remarks>A bin's window T(r) is the chance that an object at r is seen in it, after random velocities, the cut and photo-z.</remarks>
internal sealed class BinWindows
{
    private const int ShiftQuantiles = 16;

    private readonly Survey survey;

    /// <summary>The distances between which each point stands: one more than there are points.</summary>
    private readonly double[] borders;
    private readonly double[][] windows;

    /// <param name="widestPanel">See <see cref="Survey.Quadrature"/>.</param>
    /// <param name="random">Null where the objects have no random velocities.</param>
    public BinWindows(Survey survey, IReadOnlyList<double> edges, double widestPanel, RandomSpeeds? random)
    {
        this.survey = survey;
        Survey sampled = random is null ? survey : survey.WithItsMargin();
        Points = sampled.Quadrature(widestPanel, [.. edges, survey.ZMin, survey.ZMax]);
        borders = new double[Points.Length + 1];
        borders[0] = sampled.Near;
        for (int i = 0; i < Points.Length; i++)
            borders[i + 1] = borders[i] + Points[i].Width;

        windows = [.. edges.Zip(edges.Skip(1), WindowAtRest)];
        double[][] responses = windows;
        if (random is not null)
            (windows, responses) = Blur(windows, random);

        ObjectsASteradian = [.. windows.Select(window => Objects(window).Sum())];
        Shares = [.. responses.Zip(ObjectsASteradian, (response, total) => Objects(response).Select(count => count / total).ToArray())];
    }

    public RadialPoint[] Points { get; }

    public double[] ObjectsASteradian { get; }

    /// <summary>For each bin, the weight of δ at each point in the contrast of its count.</summary>
    public double[][] Shares { get; }

    /// <summary>For each bin, n r² dT over its count, at each border where its window changes.</summary>
    /// <param name="rmsShiftAt">The rms of the coherent radial shift at a redshift, in Mpc/h.</param>
    public (double Distance, double Redshift, double Weight)[][] Crossings(Func<double, double> rmsShiftAt)
    {
        double[] redshifts = [.. borders.Select(survey.Distances.RedshiftAt)];
        double[] crossing = [.. borders.Zip(redshifts, (distance, z) => ObjectsThatCross(distance, rmsShiftAt(z)))];
        return [.. windows.Zip(ObjectsASteradian, OfBin)];

        (double, double, double)[] OfBin(double[] window, double total) =>
            [.. Steps(window).Select(step => (borders[step.Border], redshifts[step.Border], step.Rise * crossing[step.Border] / total))];
    }

    /// <summary>The borders at which a window changes. It is 0 before the first point and after the last.</summary>
    private static List<(int Border, double Rise)> Steps(double[] window)
    {
        List<(int, double)> steps = [];
        for (int border = 0; border <= window.Length; border++)
        {
            double before = border > 0 ? window[border - 1] : 0;
            double after = border < window.Length ? window[border] : 0;
            if (Math.Abs(after - before) > 1e-9)
                steps.Add((border, after - before));
        }

        return steps;
    }

    private IEnumerable<double> Objects(double[] window) => Points.Zip(window, (point, share) => point.Objects * share);

    private double[] WindowAtRest(double low, double high) =>
        [.. Points.Select(point => survey.Holds(point.Redshift) ? survey.ShareIn(low, high, point.Redshift) : 0)];

    /// <summary>n r², averaged over where the objects that reach a distance start. At a step of n(z), both sides count.</summary>
    private double ObjectsThatCross(double distance, double rmsShift)
    {
        if (distance <= 0)
            return 0;
        double sum = 0;
        for (int i = 0; i < ShiftQuantiles; i++)
        {
            double deviate = MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, (i + 0.5) / ShiftQuantiles);
            double start = Math.Max(0, distance + (rmsShift * deviate));
            sum += start * start * survey.Selection.Density(survey.Distances.RedshiftAt(start));
        }

        return sum / ShiftQuantiles;
    }

    /// <summary>A window at rest is a sum of steps, and random velocities blur each of them.</summary>
    private (double[][] Windows, double[][] Responses) Blur(double[][] atRest, RandomSpeeds random)
    {
        List<(int Border, double Rise)>[] steps = [.. atRest.Select(Steps)];
        int[] stepped = [.. steps.SelectMany(bin => bin).Select(step => step.Border).Distinct()];
        double[] redshifts = [.. borders.Select(survey.Distances.RedshiftAt)];
        double[][] blurred = [.. atRest.Select(_ => new double[Points.Length])];
        double[][] responses = [.. atRest.Select(_ => new double[Points.Length])];
        var above = new (double Share, double Response)[borders.Length];
        for (int point = 0; point < Points.Length; point++)
        {
            var errors = random.RedshiftErrorsAt(Points[point].Redshift);
            foreach (int border in stepped)
                above[border] = random.SeenAbove(Points[point].Redshift - redshifts[border], errors);
            for (int bin = 0; bin < atRest.Length; bin++)
            {
                foreach (var (border, rise) in steps[bin])
                {
                    blurred[bin][point] += rise * above[border].Share;
                    responses[bin][point] += rise * above[border].Response;
                }
            }
        }

        return (blurred, responses);
    }
}
