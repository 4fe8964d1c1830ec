namespace CovFlow.Numerics;

internal static class Padding
{
    /// <summary>The most lanes that any register has.</summary>
    public const int MaxLanes = 16;

    /// <summary>Rounds a length up so that a kernel of any width can cover it with whole vectors.</summary>
    public static int ToVectors(int length) => (length + MaxLanes - 1) & -MaxLanes;
}
