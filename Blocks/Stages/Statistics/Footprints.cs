namespace CovFlow.Stages.Statistics;

/// <summary>The tracers' masks on the grid of their maps, and what each pair of them does to a spectrum.</summary>
internal sealed class Footprints
{
    private readonly Healpix grid;
    private readonly int maskLmax;
    private readonly Team team;

    /// <summary>Null for the whole sky. Tracers with equal masks share one array.</summary>
    private readonly float[]?[] weights;
    private readonly double[] sums;
    private readonly double[,] meanProducts;
    private readonly Dictionary<(int, int), MaskCoupling> couplings = [];
    private readonly Dictionary<(int, int, int, int), double> shares = [];

    public Footprints(Healpix grid, IReadOnlyList<SkyMask?> masks, int maskLmax, Team team)
    {
        (this.grid, this.maskLmax, this.team) = (grid, maskLmax, team);
        weights = new float[masks.Count][];
        foreach (var (tracer, mask) in masks.Index())
        {
            if (mask?.Grid.Resample(mask.Completeness, grid) is { } own)
                weights[tracer] = Array.Find(weights, other => other is not null && other.AsSpan().SequenceEqual(own)) ?? own;
        }

        sums = [.. weights.Select(each => each?.Sum(w => (double)w) ?? grid.Pixels)];
        meanProducts = new double[masks.Count, masks.Count];
        foreach (var (a, b) in AngularTheory.Pairs(masks.Count))
        {
            meanProducts[a, b] = meanProducts[b, a] = MeanOfProduct(a, b);
            if (meanProducts[a, b] == 0)
            {
                throw Refusal.Of(
                    "tracers", $"The masks of tracers {a} and {b} do not overlap, so they have no cross-spectrum. Run them apart.");
            }
        }

        MaskSpectra = [.. Enumerable.Range(0, masks.Count).Select(tracer => Coupling(tracer, tracer)?.Spectrum)];
    }

    /// <summary>Each tracer's W_ℓ; null for the whole sky.</summary>
    public IReadOnlyList<double[]?> MaskSpectra { get; }

    public float[]? WeightsOf(int tracer) => weights[tracer];

    public double Sum(int tracer) => sums[tracer];

    /// <summary>⟨w w′⟩ over the sky.</summary>
    public double MeanProduct(int a, int b) => meanProducts[a, b];

    /// <summary>For the set-up only. Null if both see the whole sky.</summary>
    public MaskCoupling? Coupling(int a, int b)
    {
        (a, b) = (FirstAlike(a), FirstAlike(b));
        if (weights[a] is null && weights[b] is null)
            return null;
        if (!couplings.TryGetValue((a, b), out MaskCoupling? coupling))
            couplings[(a, b)] = coupling = new MaskCoupling(grid, Filled(a), maskLmax, team, a == b ? null : Filled(b));
        return coupling;

        float[] Filled(int tracer) => weights[tracer] ?? [.. Enumerable.Repeat(1f, grid.Pixels)];
    }

    /// <summary>For the set-up only: the effective share of the sky between two spectra, ⟨wᵃwᵇ⟩⟨wᶜwᵈ⟩/⟨wᵃwᵇwᶜwᵈ⟩.</summary>
    public double Share(int a, int b, int c, int d)
    {
        (a, b, c, d) = (FirstAlike(a), FirstAlike(b), FirstAlike(c), FirstAlike(d));
        if (!shares.TryGetValue((a, b, c, d), out double share))
            shares[(a, b, c, d)] = share = meanProducts[a, b] * meanProducts[c, d] / MeanOfProduct(a, b, c, d);
        return share;
    }

    private int FirstAlike(int tracer) => Array.IndexOf(weights, weights[tracer]);

    private double MeanOfProduct(params int[] tracers)
    {
        float[][] factors = [.. tracers.Select(tracer => weights[tracer]).OfType<float[]>()];
        if (factors.Length == 0)
            return 1;
        double sum = 0;
        for (int pixel = 0; pixel < grid.Pixels; pixel++)
        {
            double product = 1;
            foreach (float[] factor in factors)
                product *= factor[pixel];
            sum += product;
        }

        return sum / grid.Pixels;
    }
}
