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

    private double WidestPanel => 3 / (reach * box.Fundamental);

    /// <summary>The pairs of bins in the order of the results: (0, 0), (0, 1), … (1, 1), …</summary>
    public static (int A, int B)[] Pairs(int bins) =>
        [.. from a in Enumerable.Range(0, bins) from b in Enumerable.Range(a, bins - a) select (a, b)];

    /// <summary>For the box's own modes, from <see cref="PowerBySquare"/>. One spectrum for each pair of bins.</summary>
    public double[][] OnModes(ConeSpectrum<double[]> spectrum, ConeVelocities? velocities)
    {
        double[] weights = new double[(reach + 1) * Nodes], reference = spectrum.Spectra[0];
        for (int square = 1; square < reference.Length; square++)
            LagrangeInterpolation.Spread(Math.Sqrt(square) * Nodes, 4 * Math.PI / box.Volume * reference[square], 4, weights);

        // Each spectrum's amplitude against the first one's, in shells a fundamental wide.
        double[][] shells = [.. spectrum.Spectra.Append(velocities?.Divergence ?? []).Select(power =>
        {
            double[] sums = new double[reach + 2];
            for (int square = 1; square < power.Length; square++)
                sums[(int)(Math.Sqrt(square) + 0.5)] += power[square];
            return sums;
        })];
        if (velocities is null)
            return Integrate(spectrum, atRest, weights, Amplitude);

        // The velocities are one part that follows the density, and one that does not.
        BinWindows windows = velocities.Random is null ? atRest : new BinWindows(survey, edges, WidestPanel, velocities.Random);
        var crossings = windows.Crossings(velocities.RmsShiftAt)
            .Select(bin => bin.Select(place => (place.Distance, place.Weight * velocities.Amplitude(place.Redshift))).ToArray()).ToArray();
        var following = new Flow(crossings, node => Coherence(node) * Amplitude(shells.Length - 1, node));
        var independent = new Flow(crossings, node => Math.Sqrt(1 - Math.Pow(Coherence(node), 2)) * Amplitude(shells.Length - 1, node));
        double[][] shared = Integrate(spectrum, windows, weights, Amplitude, following);
        double[][] own = Integrate(spectrum, windows, weights, (_, _) => 0, independent);
        return [.. shared.Zip(own, (first, second) => first.Zip(second, (a, b) => a + b).ToArray())];

        int ShellOf(int node) => Math.Clamp((node + (Nodes / 2)) / Nodes, 1, reach);

        double Amplitude(int index, int node) =>
            shells[0][ShellOf(node)] > 0 ? Math.Sqrt(Math.Max(0, shells[index][ShellOf(node)] / shells[0][ShellOf(node)])) : 0;

        double Coherence(int node) => Math.Min(1, velocities.Coherence[Math.Min(ShellOf(node), velocities.Coherence.Length - 1)]);
    }

    /// <summary>With no box and no grid: 2/π ∫ k² dk.</summary>
    public double[][] InTheContinuum(ConeSpectrum<PowerSpectrum> spectrum)
    {
        double step = box.Fundamental / Nodes;
        return Integrate(
            spectrum,
            atRest,
            [.. Enumerable.Range(0, reach * Nodes).Select(node => 2 / Math.PI * node * node * step * step * step)],
            (index, node) => Math.Sqrt(spectrum.Spectra[index].At(node * step)));
    }

    private double[][] Integrate<T>(
        ConeSpectrum<T> spectrum, BinWindows windows, double[] weights, Func<int, int, double> amplitude, Flow? flow = null)
    {
        RadialPoint[] points = windows.Points;
        double[][] shares = windows.Shares;
        (int A, int B)[] pairs = Pairs(shares.Length);

        // Outside the cone the field is as it is at the nearer end.
        var places = points.Select(point => survey.Clamp(point.Redshift))
            .Select(z => (At: spectrum.Place(z), Factor: spectrum.Amplitude(z))).ToArray();
        using var sums = new PartialSums((weights.Length / Chunk) + 1, pairs.Length * (lmax + 1));
        team.For((weights.Length / Chunk) + 1, (chunk, _) =>
        {
            double[] onRows = new double[bessel.Rows];
            float[][] radial = [.. shares.Select(_ => new float[lmax + 1])];
            for (int node = chunk * Chunk; node < Math.Min(weights.Length, (chunk + 1) * Chunk); node++)
            {
                if (weights[node] == 0 || node == 0)
                    continue;
                double k = node * box.Fundamental / Nodes;
                double[] amplitudes = [.. Enumerable.Range(0, spectrum.Spectra.Count).Select(index => amplitude(index, node)), 0];
                for (int bin = 0; bin < shares.Length; bin++)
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

                Span<double> sum = sums[chunk];
                for (int pair = 0; pair < pairs.Length; pair++)
                {
                    for (int l = 0; l <= lmax; l++)
                        sum[(pair * (lmax + 1)) + l] += weights[node] * radial[pairs[pair].A][l] * radial[pairs[pair].B][l];
                }
            }
        });
        return [.. sums.Total().Chunk(lmax + 1)];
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

    /// <param name="Crossings">For each bin, n r² dT times the growth of θ.</param>
    /// <param name="Amplitude">That of θ at each node of k.</param>
    private sealed record Flow((double Distance, double Weight)[][] Crossings, Func<int, double> Amplitude);
}
