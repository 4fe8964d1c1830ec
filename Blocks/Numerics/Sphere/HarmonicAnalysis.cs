namespace CovFlow.Numerics;

/// <summary>Writes the values of the consecutive pixels that start at <paramref name="first"/>.</summary>
internal delegate void PixelReader(int first, Span<double> values);

/// <summary>a_ℓm = Ω Σ_p f_p Y*_ℓm(p): the plain sum over pixels, as healpy's map2alm with iter = 0.</summary>
/// <remarks>
/// Each northern ring goes with its southern mirror, and different rings sit in different lanes (Reinecke &amp; Seljebotn 2013).
/// </remarks>
internal sealed class HarmonicAnalysis
{
    /// <summary>The rings are padded to a multiple of this: four vectors of the widest kind.</summary>
    public const int RingBlock = 32;

    public HarmonicAnalysis(Healpix grid, int lmax)
    {
        (Grid, Lmax) = (grid, lmax);
        Rings = ((2 * grid.Nside) + RingBlock - 1) & -RingBlock;
        var colatitudes = Enumerable.Range(1, Rings).Select(ring => grid.Colatitude(Math.Min(ring, 2 * grid.Nside))).ToArray();
        Cosines = [.. colatitudes.Select(colatitude => colatitude.Cos)];
        Sines = [.. colatitudes.Select(colatitude => colatitude.Sin)];
        LogNorms = Legendre.LogSectoralNorms(lmax);
    }

    public Healpix Grid { get; }

    public int Lmax { get; }

    /// <summary>The pairs of rings, with the padding, which holds nothing.</summary>
    public int Rings { get; }

    public double[] Cosines { get; }

    public double[] Sines { get; }

    public double[] LogNorms { get; }

    /// <summary>For each m: the real and imaginary parts of north + south, and then of north − south, each by ring.</summary>
    public long ScratchBytes => (Lmax + 1L) * OrderStride * sizeof(double);

    /// <summary>The spare vector keeps successive m in different cache sets.</summary>
    public int OrderStride => (4 * Rings) + 8;

    /// <summary>The highest m that matters in the block of this pair of rings. Beyond ℓ sin θ, λ_ℓm dies off within some ℓ^⅓.</summary>
    public int HighestOrder(int pair) => (int)Math.Min(Lmax, (Lmax * Sines[pair | (RingBlock - 1)]) + 20 + (8 * Math.Cbrt(Lmax)));

    public void Run(PixelReader map, NativeBuffer scratch, Harmonics result, Team team)
    {
        team.For(Rings / RingTransform.Pairs, new RingTransform(this, map, scratch));
        team.For(Lmax + 1, new LegendreTransform(this, scratch, result));
    }

    /// <summary>The same, with memory of its own that lasts while <paramref name="use"/> runs.</summary>
    public TResult Run<TResult>(PixelReader map, Team team, Func<Harmonics, TResult> use)
    {
        using NativeBuffer scratch = new(ScratchBytes), memory = new(Harmonics.BytesFor(Lmax));
        var harmonics = new Harmonics(Lmax, memory);
        Run(map, scratch, harmonics, team);
        return use(harmonics);
    }
}
