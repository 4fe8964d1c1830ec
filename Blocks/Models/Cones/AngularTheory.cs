namespace CovFlow.Models;

/// <summary>The full-sky C_ℓ of the counts in redshift bins, by the exact Bessel integral (Baratta et al. 2020, Eq. 25).</summary>
/// <remarks>
/// C_ℓ = 4π/V Σ_k Rᵃ_ℓ(k) Rᵇ_ℓ(k), where R is the mean of √P(k, z) j_ℓ(kr) over a bin's objects: counts weigh by dN/dz, not evenly
/// in z. R is smooth in k, so the modes' weights are gathered onto a grid of k, and R is worked out only there.
/// </remarks>
internal sealed class AngularTheory
{
    private readonly Survey survey;
    private readonly IReadOnlyList<double> edges;
    private readonly double widestPanel;
    private readonly WavenumberNodes nodes;
    private readonly BesselTable bessel;
    private readonly BinWindows atRest;
    private readonly ResponseIntegral withItself, withAnother;

    /// <param name="reach">The greatest |k|/k_f.</param>
    public AngularTheory(Survey survey, IReadOnlyList<double> edges, Box box, int lmax, int reach, Team team)
    {
        (this.survey, this.edges) = (survey, edges);
        widestPanel = 3 / (reach * box.Fundamental);
        nodes = new WavenumberNodes(box, reach);
        bessel = new BesselTable(lmax, (reach + 1) * box.Fundamental * (survey.Far + survey.Margin), team);
        atRest = new BinWindows(survey, edges, widestPanel, random: null);

        int bins = edges.Count - 1;
        (int A, int B)[] allPairs = [.. from a in Enumerable.Range(0, bins) from b in Enumerable.Range(0, bins) select (a, b)];
        withItself = new ResponseIntegral(bins, lmax, Pairs(bins), team);
        withAnother = new ResponseIntegral(bins, lmax, allPairs, team);
    }

    public double[] ObjectsASteradian => atRest.ObjectsASteradian;

    /// <summary>The pairs of bins in the order of the results: (0, 0), (0, 1), … (1, 1), …</summary>
    public static (int A, int B)[] Pairs(int bins) =>
        [.. from a in Enumerable.Range(0, bins) from b in Enumerable.Range(a, bins - a) select (a, b)];

    /// <summary>For the box's own modes, from <see cref="PowerByRadius"/>. One spectrum for each pair of bins.</summary>
    public double[][] OnModes(ConeSpectrum<double[]> spectrum, ConeVelocities? velocities)
    {
        double[] weights = nodes.WeightsOf(spectrum.Spectra[0]);
        BinWindows windows = WindowsOf(velocities);
        DensityAlongCone density = DensityOf(spectrum, windows);
        if (velocities is null)
            return withItself.Of(weights, ResponseTo(windows, density));

        // The velocities are one part that follows the density, and one that does not.
        Func<int, double> coherence = nodes.CoherenceOf(velocities.Coherence);
        RadialShifts whole = ShiftsOf(spectrum, velocities, windows);
        RadialShifts following = whole.Times(coherence), independent = whole.Times(node => Math.Sqrt(1 - Math.Pow(coherence(node), 2)));
        double[][] shared = withItself.Of(weights, ResponseTo(windows, density, following));
        double[][] own = withItself.Of(weights, ResponseTo(windows, density: null, independent));
        return [.. shared.Zip(own, (first, second) => first.Zip(second, (a, b) => a + b).ToArray())];
    }

    /// <summary>Between two tracers on the box's own modes, for each of this one's bins with each of the other's.</summary>
    /// <param name="coherence">The correlation coefficient of the two densities in each of the <see cref="RadialBins"/>.</param>
    public double[][] OnModes(ConeTheory cone, AngularTheory other, ConeTheory otherCone, double[] coherence)
    {
        double[] geometricMean = [.. cone.Model!.Spectra[0].Zip(otherCone.Model!.Spectra[0], (a, b) => Math.Sqrt(Math.Max(0, a * b)))];
        BinResponse[] mine = ResponsesOf(cone), theirs = other.ResponsesOf(otherCone);
        int myDensity = 0, myShifts = 1, theirDensity = mine.Length, theirShifts = mine.Length + 1;
        List<ResponseProduct> products = [new(myDensity, theirDensity, nodes.CoherenceOf(coherence))];
        if (cone.Velocities is { } first && otherCone.Velocities is { } second)
        {
            products.Add(new(myDensity, theirShifts, nodes.CoherenceOf(first.Coherence)));
            products.Add(new(myShifts, theirDensity, nodes.CoherenceOf(second.Coherence)));
            products.Add(new(myShifts, theirShifts, _ => 1));
        }

        return withAnother.Of(nodes.WeightsOf(geometricMean), [.. mine, .. theirs], products);
    }

    /// <summary>With no box and no grid: 2/π ∫ k² dk.</summary>
    public double[][] InTheContinuum(ConeSpectrum<PowerSpectrum> spectrum) => withItself.Of(nodes.ContinuumWeights(), ResponseTo(spectrum));

    /// <summary>The same between two tracers that are wholly correlated, for each of this one's bins with each of the other's.</summary>
    public double[][] InTheContinuum(ConeSpectrum<PowerSpectrum> spectrum, AngularTheory other, ConeSpectrum<PowerSpectrum> others) =>
        withAnother.Of(nodes.ContinuumWeights(), [ResponseTo(spectrum), other.ResponseTo(others)], [new(0, 1, _ => 1)]);

    /// <summary>To the tracer's density and, if it moves, to θ.</summary>
    private BinResponse[] ResponsesOf(ConeTheory cone)
    {
        BinWindows windows = WindowsOf(cone.Velocities);
        BinResponse toDensity = ResponseTo(windows, DensityOf(cone.Model!, windows));
        if (cone.Velocities is not { } velocities)
            return [toDensity];
        return [toDensity, ResponseTo(windows, density: null, ShiftsOf(cone.Model!, velocities, windows))];
    }

    private BinWindows WindowsOf(ConeVelocities? velocities) =>
        velocities?.Random is { } random ? new BinWindows(survey, edges, widestPanel, random) : atRest;

    /// <summary>The weights of the nodes hold the first spectrum, so amplitudes are taken against that.</summary>
    private DensityAlongCone DensityOf(ConeSpectrum<double[]> spectrum, BinWindows windows) =>
        DensityAlongCone.Of(spectrum, power => nodes.AmplitudeOf(power, spectrum.Spectra[0]), survey, windows);

    private RadialShifts ShiftsOf(ConeSpectrum<double[]> spectrum, ConeVelocities velocities, BinWindows windows) =>
        RadialShifts.Of(velocities, nodes.AmplitudeOf(velocities.Divergence, spectrum.Spectra[0]), windows);

    private BinResponse ResponseTo(ConeSpectrum<PowerSpectrum> spectrum) =>
        ResponseTo(atRest, DensityAlongCone.Of(spectrum, power => node => Math.Sqrt(power.At(node * nodes.Step)), survey, atRest));

    private BinResponse ResponseTo(BinWindows windows, DensityAlongCone? density, RadialShifts? shifts = null) =>
        new(windows, bessel, nodes) { Density = density, Shifts = shifts };
}
