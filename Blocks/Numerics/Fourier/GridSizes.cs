namespace CovFlow.Numerics;

/// <summary>The sides that the real FFT can transform: even, with no prime factor above 5.</summary>
internal static class GridSizes
{
    public const int Smallest = 8, Largest = 2048;

    private static readonly int[] Sizes = [.. Enumerable.Range(Smallest, Largest - Smallest + 1).Where(IsTransformable)];

    /// <summary>The words that follow a side in a message, or null for a good one.</summary>
    public static string? FaultOf(double size)
    {
        if (size is < Smallest or > Largest)
            return $"is too {(size < Smallest ? "small" : "large")} ({Smallest} to {Largest}).";
        int index = Array.BinarySearch(Sizes, (int)size);
        return index >= 0 ? null : $"must be even, with no prime factor above 5. Use {Sizes[~index - 1]} or {Sizes[~index]}.";
    }

    /// <summary>The first side that is no less than this. It may pass <see cref="Largest"/>.</summary>
    public static int AtLeast(double least)
    {
        int size = Math.Max(Smallest, (int)Math.Ceiling(least));
        while (!IsTransformable(size))
            size++;
        return size;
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
