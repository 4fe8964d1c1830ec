namespace CovFlow.Campaigns;

/// <summary>
/// A few thousand objects of one realisation, with the columns of a kept HDF5 catalogue. It is lent for the length of a call.
/// </summary>
/// <remarks>A row is x, y, z in a box and RA, DEC, Z, Z_TRUE on the sky, followed by vx, vy, vz if the objects move.</remarks>
public readonly ref struct ObjectBatch
{
    private readonly ReadOnlySpan<double> values;
    private readonly int width;

    internal ObjectBatch(ReadOnlySpan<double> values, int width)
    {
        this.values = values;
        this.width = width;
    }

    public int Count => values.Length / width;

    public ReadOnlySpan<double> this[int row] => values.Slice(row * width, width);
}
