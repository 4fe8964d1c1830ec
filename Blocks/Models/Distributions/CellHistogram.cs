namespace CovFlow.Models;

/// <summary>The distribution of a field's cells, in fixed memory: bins of the leading 20 bits of each float, at their own means.</summary>
/// <remarks>The lowest bin stands at its least value, so that empty cells stay at exactly −1. Values are good to 5e-4.</remarks>
internal static class CellHistogram
{
    private const int DroppedBits = 12;

    public static QuantileTable Of(Grid<float> field)
    {
        var bins = new (long Count, double Sum, float Least)[1 << (32 - DroppedBits)];
        for (int x = 0; x < field.Shape.X; x++)
        {
            for (int y = 0; y < field.Shape.Y; y++)
            {
                foreach (float value in field.Reals(x, y))
                {
                    // Flipping the bits of negative floats, and the sign of the others, puts them in order as integers.
                    uint bits = BitConverter.SingleToUInt32Bits(value), rank = bits >> 31 == 1 ? ~bits : bits | 0x80000000;
                    ref var bin = ref bins[rank >> DroppedBits];
                    bin = (bin.Count + 1, bin.Sum + value, bin.Count == 0 ? value : Math.Min(bin.Least, value));
                }
            }
        }

        var filled = bins.Where(bin => bin.Count > 0).ToArray();
        double[] values = [.. filled.Select((bin, i) => i == 0 ? bin.Least : bin.Sum / bin.Count)];
        return new CumulativeTable([.. values.SelectMany(value => (double[])[value, value])],
            [.. filled.SelectMany(bin => (double[])[bin.Count, 0]).SkipLast(1)]).ToQuantiles();
    }
}
