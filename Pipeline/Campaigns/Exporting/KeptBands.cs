namespace CovFlow.Campaigns;

/// <summary>The bands of an exported angular spectrum, which are the same for each pair of maps, and their windows.</summary>
internal sealed class KeptBands
{
    private readonly double[] index;

    public KeptBands(DataVector vector)
    {
        // The first pair's rows are the numbers of the bands.
        int[] bands = vector.Blocks[0].Rows;
        int all = vector.Layout.Bins / vector.Pairs;
        Ell = vector.Values("ell", bands);

        // Bands start at ℓ = 2, and the modes below ℓ number ℓ².
        List<double> starts = [2];
        foreach (double modes in vector.Values("modes", Enumerable.Range(0, all)))
            starts.Add(Math.Sqrt((starts[^1] * starts[^1]) + modes));
        Limits = [.. bands.Select(band => (starts[band], starts[band + 1] - 1))];

        index = vector.Array(BandWindows.IndexName)?.Values ?? [];
        if (index.Length == 0 || vector.Array(BandWindows.Name) is not { } windows)
            return;
        Windows =
        [
            .. Enumerable.Range(0, (int)windows.Shape[0])
                .Select(kind => bands.Select(band => DataVector.RowOf(windows, ((long)kind * all) + band)).ToArray()),
        ];
    }

    public double[] Ell { get; }

    /// <summary>The first and the last ℓ of each.</summary>
    public (double First, double Last)[] Limits { get; }

    /// <summary>By window, band, and ℓ from 0. Empty if the folder has none.</summary>
    public double[][][] Windows { get; } = [];

    public int WindowOf(VectorBlock block) => (int)index[block.Pair];
}
