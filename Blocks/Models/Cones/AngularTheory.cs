namespace CovFlow.Models;

/// <summary>The full-sky C_ℓ of the counts in redshift bins, by the exact Bessel integral (Baratta et al. 2020, Eq. 25).</summary>
/// <remarks>
/// C_ℓ = 4π/V Σ_k Rᵃ_ℓ(k) Rᵇ_ℓ(k), where R is the mean of √P(k, z) j_ℓ(kr) over a bin's objects: counts weigh by dN/dz, not evenly
/// in z. R is smooth in k, so the modes' weights are gathered onto a grid of k, and R is worked out only there.
/// </remarks>
internal sealed class AngularTheory
{
    /// <summary>Nodes of k in a fundamental. A cone that fills the box makes R² turn once in a fundamental.</summary>
    private const int Nodes = 12, Chunk = 64;

    private readonly Survey survey;
    private readonly IReadOnlyList<double> edges;
    private readonly Box box;
    private readonly int lmax, reach;
    private readonly Team team;
    private readonly BesselTable bessel;
    private readonly BinWindows atRest;

    /// <param name="reach">The greatest |k|/k_f.</param>
    public AngularTheory(Survey survey, IReadOnlyList<double> edges, Box box, int lmax, int reach, Team team)
    {
        (this.survey, this.edges) = (survey, edges);
        (this.box, this.lmax, this.reach, this.team) = (box, lmax, reach, team);
        bessel = new BesselTable(lmax, (reach + 1) * box.Fundamental * (survey.Far + survey.Margin), team);
        atRest = new BinWindows(survey, edges, WidestPanel, random: null);
    }

    public double[] ObjectsASteradian => atRest.ObjectsASteradian;

    private int Bins => edges.Count - 1;

    private (int A, int B)[] AllPairs => [.. from a in Enumerable.Range(0, Bins) from b in Enumerable.Range(0, Bins) select (a, b)];

    private double WidestPanel => 3 / (reach * box.Fundamental);

    /// <summary>The pairs of bins in the order of the results: (0, 0), (0, 1), … (1, 1), …</summary>
    public static (int A, int B)[] Pairs(int bins) =>
        [.. from a in Enumerable.Range(0, bins) from b in Enumerable.Range(a, bins - a) select (a, b)];

    /// <summary>For the box's own modes, from <see cref="PowerByRadius"/>. One spectrum for each pair of bins.</summary>
    public double[][] OnModes(ConeSpectrum<double[]> spectrum, ConeVelocities? velocities)
    {
        double[] weights = WeightsOf(spectrum.Spectra[0]);
        Func<int, int, double> amplitude = AmplitudesOf(spectrum, velocities);
        if (velocities is null)
            return Integrate(weights, ResponseTo(spectrum, atRest, amplitude));

        // The velocities are one part that follows the density, and one that does not.
        BinWindows windows = WindowsOf(velocities);
        Flow whole = FlowOf(windows, velocities, node => amplitude(spectrum.Spectra.Count, node));
        Flow following = whole with { Amplitude = node => Coherence(node) * whole.Amplitude(node) };
        Flow independent = whole with { Amplitude = node => Math.Sqrt(1 - Math.Pow(Coherence(node), 2)) * whole.Amplitude(node) };
        double[][] shared = Integrate(weights, ResponseTo(spectrum, windows, amplitude, following));
        double[][] own = Integrate(weights, ResponseTo(spectrum, windows, (_, _) => 0, independent));
        return [.. shared.Zip(own, (first, second) => first.Zip(second, (a, b) => a + b).ToArray())];

        double Coherence(int node) => CoherenceAt(velocities.Coherence, node);
    }

    /// <summary>With no box and no grid: 2/π ∫ k² dk.</summary>
    public double[][] InTheContinuum(ConeSpectrum<PowerSpectrum> spectrum) => Integrate(ContinuumWeights(), ResponseTo(spectrum));

    /// <summary>The same between two tracers that are wholly correlated, for each of this one's bins with each of the other's.</summary>
    public double[][] InTheContinuum(ConeSpectrum<PowerSpectrum> spectrum, AngularTheory other, ConeSpectrum<PowerSpectrum> others) =>
        Integrate(ContinuumWeights(), [ResponseTo(spectrum), other.ResponseTo(others)], AllPairs, [new(0, 1, _ => 1)]);

    /// <summary>Between two tracers on the box's own modes, for each of this one's bins with each of the other's.</summary>
    /// <param name="coherence">The correlation coefficient of the two densities in each of the <see cref="RadialBins"/>.</param>
    public double[][] OnModes(ConeTheory cone, AngularTheory other, ConeTheory otherCone, double[] coherence)
    {
        double[] weights = WeightsOf([.. cone.Model!.Spectra[0].Zip(otherCone.Model!.Spectra[0], (a, b) => Math.Sqrt(Math.Max(0, a * b)))]);
        Response[] mine = ResponsesOf(cone), theirs = other.ResponsesOf(otherCone);
        List<Term> terms = [new(0, mine.Length, node => CoherenceAt(coherence, node))];
        if ((cone.Velocities, otherCone.Velocities) is ({ } first, { } second))
        {
            terms.Add(new(0, 3, node => CoherenceAt(first.Coherence, node)));
            terms.Add(new(1, 2, node => CoherenceAt(second.Coherence, node)));
            terms.Add(new(1, 3, _ => 1));
        }

        return Integrate(weights, [.. mine, .. theirs], AllPairs, terms);
    }

    /// <summary>To the tracer's density and, if it moves, to θ.</summary>
    private Response[] ResponsesOf(ConeTheory cone)
    {
        ConeSpectrum<double[]> spectrum = cone.Model!;
        Func<int, int, double> amplitude = AmplitudesOf(spectrum, cone.Velocities);
        if (cone.Velocities is not { } velocities)
            return [ResponseTo(spectrum, atRest, amplitude)];
        BinWindows windows = WindowsOf(velocities);
        Flow flow = FlowOf(windows, velocities, node => amplitude(spectrum.Spectra.Count, node));
        return [ResponseTo(spectrum, windows, amplitude), ResponseTo(spectrum, windows, (_, _) => 0, flow)];
    }

    private int ShellOf(int node) => Math.Clamp((node + (Nodes / 2)) / Nodes, 1, reach);

    private double CoherenceAt(double[] byShell, int node) => Math.Min(1, byShell[Math.Min(ShellOf(node), byShell.Length - 1)]);

    private double[] WeightsOf(double[] powerByRadius)
    {
        double[] weights = new double[(reach + 1) * Nodes];
        for (int i = 1; i < powerByRadius.Length; i++)
        {
            if (PowerByRadius.RadiusOf(i, box) is >= 1 and var radius)
                LagrangeInterpolation.Spread(radius * Nodes, 4 * Math.PI / box.Volume * powerByRadius[i], 4, weights);
        }

        return weights;
    }

    private double[] ContinuumWeights()
    {
        double step = box.Fundamental / Nodes;
        return [.. Enumerable.Range(0, reach * Nodes).Select(node => 2 / Math.PI * node * node * step * step * step)];
    }

    /// <summary>Each spectrum's amplitude against the first one's, in shells a fundamental wide, by node. That of θ comes last.</summary>
    private Func<int, int, double> AmplitudesOf(ConeSpectrum<double[]> spectrum, ConeVelocities? velocities)
    {
        double[][] shells = [.. spectrum.Spectra.Append(velocities?.Divergence ?? []).Select(power =>
        {
            double[] sums = new double[reach + 2];
            for (int i = 1; i < power.Length; i++)
                sums[(int)(PowerByRadius.RadiusOf(i, box) + 0.5)] += power[i];
            return sums;
        })];
        return (index, node) =>
            shells[0][ShellOf(node)] > 0 ? Math.Sqrt(Math.Max(0, shells[index][ShellOf(node)] / shells[0][ShellOf(node)])) : 0;
    }

    private BinWindows WindowsOf(ConeVelocities velocities) =>
        velocities.Random is null ? atRest : new BinWindows(survey, edges, WidestPanel, velocities.Random);

    private static Flow FlowOf(BinWindows windows, ConeVelocities velocities, Func<int, double> amplitude) => new(
        [
            .. windows.Crossings(velocities.RmsShiftAt)
                .Select(bin => bin.Select(place => (place.Distance, place.Weight * velocities.Amplitude(place.Redshift))).ToArray()),
        ],
        amplitude);

    private Response ResponseTo(ConeSpectrum<PowerSpectrum> spectrum) =>
        ResponseTo(spectrum, atRest, (index, node) => Math.Sqrt(spectrum.Spectra[index].At(node * (box.Fundamental / Nodes))));

    private Response ResponseTo<T>(ConeSpectrum<T> spectrum, BinWindows windows, Func<int, int, double> amplitude, Flow? flow = null)
    {
        RadialPoint[] points = windows.Points;
        double[][] shares = windows.Shares;

        // Outside the cone the field is as it is at the nearer end.
        var places = points.Select(point => survey.Clamp(point.Redshift))
            .Select(z => (At: spectrum.Place(z), Factor: spectrum.Amplitude(z))).ToArray();
        return new(bessel.Rows, (node, onRows, radial) =>
        {
            double k = node * box.Fundamental / Nodes;
            double[] amplitudes = [.. Enumerable.Range(0, spectrum.Spectra.Count).Select(index => amplitude(index, node)), 0];

            // A bin without objects has no contrast, and keeps a response of 0.
            foreach (int bin in Enumerable.Range(0, shares.Length).Where(bin => windows.ObjectsASteradian[bin] > 0))
            {
                Array.Clear(onRows);
                for (int point = 0; point < points.Length; point++)
                {
                    if (Math.Abs(shares[bin][point]) <= 1e-14)
                        continue;
                    var ((index, next), factor) = places[point];
                    double field = factor * double.Lerp(amplitudes[index], amplitudes[index + 1], next);
                    BesselTable.Spread(k * points[point].Distance, shares[bin][point] * field, onRows);
                }

                if (flow is not null)
                    AddCrossings(flow.Crossings[bin], k, flow.Amplitude(node), onRows);
                bessel.Sum(onRows, radial[bin]);
            }
        });
    }

    private double[][] Integrate(double[] weights, Response response) => Integrate(weights, [response], Pairs(Bins), [new(0, 0, _ => 1)]);

    private double[][] Integrate(double[] weights, Response[] responses, (int A, int B)[] pairs, List<Term> terms)
    {
        using var sums = new PartialSums((weights.Length / Chunk) + 1, pairs.Length * (lmax + 1));
        team.For((weights.Length / Chunk) + 1, (chunk, _) =>
        {
            double[][] onRows = [.. responses.Select(response => new double[response.Rows])];
            float[][][] radial = [.. responses.Select(_ => Enumerable.Range(0, Bins).Select(_ => new float[lmax + 1]).ToArray())];
            for (int node = chunk * Chunk; node < Math.Min(weights.Length, (chunk + 1) * Chunk); node++)
            {
                if (weights[node] == 0 || node == 0)
                    continue;
                foreach (var (index, response) in responses.Index())
                    response.Fill(node, onRows[index], radial[index]);
                foreach (Term term in terms)
                    AddProducts(weights[node] * term.Coherence(node), radial[term.First], radial[term.Second], pairs, sums[chunk]);
            }
        });
        return [.. sums.Total().Chunk(lmax + 1)];
    }

    private void AddProducts(double weight, float[][] first, float[][] second, (int A, int B)[] pairs, Span<double> sum)
    {
        for (int pair = 0; pair < pairs.Length; pair++)
        {
            float[] a = first[pairs[pair].A], b = second[pairs[pair].B];
            for (int l = 0; l <= lmax; l++)
                sum[(pair * (lmax + 1)) + l] += weight * a[l] * b[l];
        }
    }

    /// <summary>In linear theory a radial shift u changes a bin's count by n r² u dT/dr, for its window T; and u = θ j′_ℓ(kr)/k.</summary>
    private static void AddCrossings((double Distance, double Weight)[] crossings, double k, double amplitude, double[] onRows)
    {
        const double Half = 0.05;
        foreach (var (distance, weight) in crossings)
        {
            double factor = weight * amplitude / (2 * Half * k);
            BesselTable.Spread((k * distance) + Half, factor, onRows);
            BesselTable.Spread((k * distance) - Half, -factor, onRows);
        }
    }

    /// <param name="Fill">Writes R_ℓ of each bin at a node of k, working in so many <paramref name="Rows"/> of the Bessel table.</param>
    private sealed record Response(int Rows, Action<int, double[], float[][]> Fill);

    /// <summary>The product of two responses, with the correlation coefficient of their fields at each node of k.</summary>
    private sealed record Term(int First, int Second, Func<int, double> Coherence);

    /// <param name="Crossings">For each bin, n r² dT times the growth of θ.</param>
    /// <param name="Amplitude">That of θ at each node of k.</param>
    private sealed record Flow((double Distance, double Weight)[][] Crossings, Func<int, double> Amplitude);
}
