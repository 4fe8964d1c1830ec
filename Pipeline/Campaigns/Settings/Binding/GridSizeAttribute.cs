namespace CovFlow.Campaigns;

/// <summary>A side that the real FFT can transform: even, with no prime factor above 5.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class GridSizeAttribute : NumberRuleAttribute
{
    private const int Smallest = 8;
    private const int Largest = 2048;

    private static readonly RangeAttribute Range = new() { Min = Smallest, Max = Largest };
    private static readonly int[] Sizes = [.. Enumerable.Range(Smallest, Largest - Smallest + 1).Where(IsTransformable)];

    public override string? FaultOf(double value)
    {
        if (Range.FaultOf(value) is { } fault)
            return fault;
        int index = Array.BinarySearch(Sizes, (int)value);
        return index >= 0 ? null : $"must be even, with no prime factor above 5. Use {Sizes[~index - 1]} or {Sizes[~index]}.";
    }

    private static bool IsTransformable(int size)
    {
        int rest = size;
        foreach (int radix in (int[])[2, 3, 5])
        {
            while (rest % radix == 0)
                rest /= radix;
        }
        return rest == 1 && size % 2 == 0;
    }
}
