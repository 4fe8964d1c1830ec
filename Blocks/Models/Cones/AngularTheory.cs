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
    private readonly (double Distance, double Redshift, double Objects)[] points;
    private readonly double[][] shares;
    private readonly Lazy<(double Distance, double Redshift, double Weight)[][]> crossings;

    /// <param name="reach">The greatest |k|/k_f.</param>
    public AngularTheory(Survey survey, IReadOnlyList<double> edges, Box box, int lmax, int reach, Team team)
    {
        (this.survey, this.edges) = (survey, edges);
        (this.box, this.lmax, this.reach, this.team) = (box, lmax, reach, team);
        crossings = new(FindCrossings);
        bessel = new BesselTable(lmax, (reach + 1) * box.Fundamental * survey.Far, team);
        points = survey.Quadrature(3 / (reach * box.Fundamental), edges);
        double[][] objects =
        [
            .. edges.Zip(
                edges.Skip(1), (low, high) => points.Select(point => point.Objects * survey.ShareIn(low, high, point.Redshift)).ToArray()),
        ];
        ObjectsASteradian = [.. objects.Select(bin => bin.Sum())];
        shares = [.. objects.Zip(ObjectsASteradian, (bin, total) => bin.Select(value => value / total).ToArray())];
    }

    public double[] ObjectsASteradian { get; }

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
            return Integrate(spectrum, weights, Amplitude);

        // The velocities are one part that follows the density, and one that does not.
        double[][] shared =
            Integrate(spectrum, weights, Amplitude, (node, z) => Coherence(node) * Amplitude(shells.Length - 1, node) * velocities.Amplitude(z));
        double[][] own = Integrate(spectrum, weights, (_, _) => 0,
            (node, z) => Math.Sqrt(1 - Math.Pow(Coherence(node), 2)) * Amplitude(shells.Length - 1, node) * velocities.Amplitude(z));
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
            [.. Enumerable.Range(0, reach * Nodes).Select(node => 2 / Math.PI * node * node * step * step * step)],
            (index, node) => Math.Sqrt(spectrum.Spectra[index].At(node * step)));
    }

    private double[][] Integrate<T>(
        ConeSpectrum<T> spectrum, double[] weights, Func<int, int, double> amplitude, Func<int, double, double>? velocities = null)
    {
        (int A, int B)[] pairs = Pairs(shares.Length);
        var places = points.Select(point => (At: spectrum.Place(point.Redshift), Factor: spectrum.Amplitude(point.Redshift))).ToArray();
        using var sums = new PartialSums((weights.Length / Chunk) + 1, pairs.Length * (lmax + 1));
        team.For((weights.Length / Chunk) + 1, (chunk, _) =>
        {
            double[] onRows = new double[bessel.Rows];
            float[][] radial = [.. shares.Select(_ => new float[lmax + 1])];
            for (int node = chunk * Chunk; node < Math.Min(weights.Length, (chunk + 1) * Chunk); node++)
            {
                if (weights[node] == 0 || node == 0)
                    continue;
                double[] amplitudes = [.. Enumerable.Range(0, spectrum.Spectra.Count).Select(index => amplitude(index, node)), 0];
                for (int bin = 0; bin < shares.Length; bin++)
                {
                    Array.Clear(onRows);
                    foreach (var (point, share, ((index, next), factor)) in points.Zip(shares[bin], places)
                        .Where(each => each.Second > 1e-14))
                        BesselTable.Spread(node * box.Fundamental / Nodes * point.Distance,
                            share * factor * double.Lerp(amplitudes[index], amplitudes[index + 1], next), onRows);
                    if (velocities is not null)
                        AddCrossings(bin, node * box.Fundamental / Nodes, z => velocities(node, z), onRows);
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
    private void AddCrossings(int bin, double k, Func<double, double> velocities, double[] onRows)
    {
        const double Half = 0.05;
        foreach (var (distance, redshift, weight) in crossings.Value[bin])
        {
            double factor = weight * velocities(redshift) / (2 * Half * k);
            BesselTable.Spread((k * distance) + Half, factor, onRows);
            BesselTable.Spread((k * distance) - Half, -factor, onRows);
        }
    }

    /// <summary>n r² dT for each bin: at the cone's ends, and between each pair of points where the window changes.</summary>
    private (double Distance, double Redshift, double Weight)[][] FindCrossings() =>
        [.. edges.Zip(edges.Skip(1), ObjectsASteradian).Select(bin =>
    {
        double[] windows = [0, .. points.Select(point => survey.ShareIn(bin.First, bin.Second, point.Redshift)), 0];
        double[] between = [survey.Near, .. points.Zip(points.Skip(1), (a, b) => (a.Distance + b.Distance) / 2), survey.Far];
        return between.Select(
            (r, i) =>
                (Distance: r, Redshift: Math.Clamp(survey.Distances.RedshiftAt(r), survey.ZMin + 1e-12, survey.ZMax - 1e-12),
                    Step: windows[i + 1] - windows[i]))
            .Where(place => Math.Abs(place.Step) > 1e-9)
            .Select(
                place =>
                    (place.Distance, place.Redshift,
                        place.Step * place.Distance * place.Distance * survey.Selection.Density(place.Redshift) / bin.Third)).ToArray();
    })];
}
