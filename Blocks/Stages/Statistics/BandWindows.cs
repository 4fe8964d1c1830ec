using System.Numerics.Tensors;

namespace CovFlow.Stages.Statistics;

/// <summary>The band-power windows: the weight of the full-sky C_ℓ at each ℓ from 0 in the mean of each band.</summary>
/// <remarks>They depend on the masks alone, so pairs of maps share them, and an index says which pair has which.</remarks>
internal static class BandWindows
{
    public const string Name = "band_windows", IndexName = "band_window_index";

    /// <summary>They are held in the ledger's header, which every command reads. One mask reaches this at 1,160 single ℓ.</summary>
    public const int MostValues = 1 << 21;

    public static string NoteOn(NamedArray[] arrays) => arrays.Length > 0
        ? $"{Name}.npy takes a full-sky C_ell, from ell = 0, to these bands. {IndexName}.npy says which window each pair of maps has."
        : $"No band-power windows are kept, as they would have over {MostValues} values. Raise angular_power.bin_width to get them.";

    /// <summary>The windows and their index, or nothing if they are too large.</summary>
    /// <param name="pixelWindow">Squared, up to the greatest ℓ of the theory.</param>
    public static NamedArray[] Of(AngularBands bands, Footprints footprints, double[] pixelWindow)
    {
        (MaskCoupling? Coupling, double MeanProduct)[] ofPairs =
        [
            .. Enumerable.Range(0, bands.Pairs.Length).Select(bands.TracersOf)
                .Select(tracers => (footprints.Coupling(tracers.A, tracers.B), footprints.MeanProduct(tracers.A, tracers.B))),
        ];
        var kinds = ofPairs.Distinct().ToArray();
        long size = (long)bands.Bands.Count * pixelWindow.Length;
        if (size * kinds.Count(kind => kind.Coupling is not null) > MostValues)
            return [];

        List<(long Place, double Value)> entries = [];
        foreach (var (number, (coupling, meanProduct)) in kinds.Index())
        {
            var weights = coupling is null ? FullSky(bands) : Masked(bands, coupling, meanProduct, pixelWindow);
            entries.AddRange(weights.Select(each => ((number * size) + ((long)each.Band * pixelWindow.Length) + each.Ell, each.Weight)));
        }

        return
        [
            new(Name, kinds.Length * size, [.. entries], [kinds.Length, bands.Bands.Count, pixelWindow.Length]),
            new(IndexName, [.. ofPairs.Select(kind => (double)Array.IndexOf(kinds, kind))], [ofPairs.Length]),
        ];
    }

    private static IEnumerable<(int Band, int Ell, double Weight)> FullSky(AngularBands bands) =>
        bands.Bands.SelectMany((band, number) => band.Zip(AngularBands.Shares(band), (l, share) => (number, l, share)));

    private static IEnumerable<(int Band, int Ell, double Weight)> Masked(
        AngularBands bands, MaskCoupling coupling, double meanProduct, double[] pixelWindow)
    {
        (int First, double[] Weights)[] sums =
        [
            .. bands.Bands.Select(band =>
                (band[0], band.Zip(AngularBands.Shares(band), (l, share) => share / (meanProduct * pixelWindow[l])).ToArray())),
        ];
        double[][] rows = coupling.Windows(sums, pixelWindow.Length - 1);
        foreach (double[] row in rows)
            TensorPrimitives.Multiply<double>(row, pixelWindow, row);
        return rows.SelectMany((row, band) => row.Select((weight, l) => (band, l, weight)));
    }
}
