using System.Numerics;

namespace CovFlow.Mocks;

/// <summary>What is asked of maps and their spectra. What is null follows from the rest.</summary>
internal sealed record MapResolution(int? Nside, int? Lmax, int BandWidth);

/// <summary>The maps that objects on the sky are counted into, and the bands of their spectra.</summary>
internal sealed record SkyMaps(CountMaps Maps, AngularBands Bands, SkyMask? Mask)
{
    public const int MostMaps = 32;

    private const int MostBins = 20_000;

    /// <summary>The bins of redshift in which one of several tracers has too few objects to measure.</summary>
    public IReadOnlyList<int> EmptyBins { get; init; } = [];

    /// <summary>A user's own maps, to be measured as they are.</summary>
    public IReadOnlyList<double[]>? Raw { get; init; }

    /// <param name="usualLmax">The lmax for settings that give none.</param>
    public static SkyMaps For(MapResolution wanted, IReadOnlyList<double> edges, int usualLmax, SkyMask? mask, Tracer? tracer = null)
    {
        if (edges.Count is < 2 or > MostMaps + 1 || edges.Zip(edges.Skip(1)).Any(pair => pair.First >= pair.Second))
            throw Refusal.Of("angular_power.z_edges", $"angular_power.z_edges must be from 2 to {MostMaps + 1} rising redshifts.");
        int nside = wanted.Nside ?? (int)Math.Min(2048, BitOperations.RoundUpToPowerOf2((uint)(wanted.Lmax ?? usualLmax)));
        if (!BitOperations.IsPow2(nside))
            throw Refusal.Of("angular_power.nside",
                $"angular_power.nside = {nside} must be a power of two, such as {BitOperations.RoundUpToPowerOf2((uint)nside)}.");
        int lmax = wanted.Lmax ?? Math.Clamp(usualLmax, 2, 2 * nside);
        if (lmax > 3 * nside)
            throw Refusal.Of("angular_power.lmax",
                $"angular_power.lmax = {lmax} is more than maps of nside {nside} hold ({3 * nside}). Raise nside, or lower lmax.");
        var bands = new AngularBands(edges.Count - 1, lmax, wanted.BandWidth);
        return new(new CountMaps(tracer ?? Tracer.Only, new Healpix(nside), edges), Checked(bands), mask);
    }

    public static AngularBands Checked(AngularBands bands) => bands.Count <= MostBins ? bands : throw Refusal.Of(
        "angular_power.bin_width",
        $"angular_power would have {bands.Count} bins, too many for a covariance (up to {MostBins}). Raise angular_power.bin_width.");
}
