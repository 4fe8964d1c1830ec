namespace CovFlow.Numerics;

/// <summary>What a convolution does to the modes, while they are in cache between its two transforms.</summary>
internal unsafe interface IModeFactor<T>
    where T : unmanaged
{
    /// <param name="modes">Packed, for every index of kx in turn. The lanes hold ky from the given one on.</param>
    void Multiply<V>(T* modes, int ky, int kzIndex)
        where V : unmanaged, ILanes<V, T>;
}
