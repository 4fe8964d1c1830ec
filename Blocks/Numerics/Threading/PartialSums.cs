using System.Buffers;
using System.Numerics.Tensors;

namespace CovFlow.Numerics;

/// <summary>One row of sums for each item of a parallel loop, added up in a fixed order so that threads cannot change a bit.</summary>
internal sealed class PartialSums : IDisposable
{
    private readonly double[] values;
    private readonly int items, length;

    public PartialSums(int items, int length)
    {
        (this.items, this.length) = (items, length);
        values = ArrayPool<double>.Shared.Rent(items * length);
        values.AsSpan(0, items * length).Clear();
    }

    public Span<double> this[int item] => values.AsSpan(item * length, length);

    public double[] Total()
    {
        double[] total = new double[length];
        for (int item = 0; item < items; item++)
            TensorPrimitives.Add(total, this[item], total);
        return total;
    }

    public void Dispose() => ArrayPool<double>.Shared.Return(values);
}
