using System.Runtime.CompilerServices;

namespace CovFlow.Models;

/// <summary>A <see cref="SolidHarmonic"/> on a plane. At the origin it is 0, or 1 for ℓ = 0.</summary>
/// <param name="offSquare">The square of the plane's distance from the origin.</param>
internal readonly unsafe struct HarmonicPlane(int ell, double offSquare, HarmonicPlane.Factors factors)
{
    /// <summary>Writes the values at start + i·step along the line, whose other coordinate is u.</summary>
    [MethodImpl(Jit.Kernel)]
    public void FillLine<V>(double u, double start, double step, int count, float* values)
        where V : unmanaged, ILanes<V, float>
    {
        ReadOnlySpan<double> f = factors;
        V c0 = V.Of(f[0] + (u * (f[1] + (u * (f[2] + (u * (f[3] + (u * f[4]))))))));
        V c1 = V.Of(f[5] + (u * (f[6] + (u * (f[7] + (u * f[8])))))), c2 = V.Of(f[10] + (u * (f[11] + (u * f[12]))));
        V c3 = V.Of(f[15] + (u * f[16])), c4 = V.Of(f[20]);
        V across = V.Of(offSquare + (u * u) + 1e-12), first = V.Of(start), stride = V.Of(step), index = V.Indices, lanes = V.Of(V.Count);
        for (int i = 0, order = ell; i < count; i += V.Count, index += lanes)
        {
            V t = V.MulAdd(index, stride, first), square = V.MulAdd(t, t, across);
            V polynomial = V.MulAdd(V.MulAdd(V.MulAdd(V.MulAdd(c4, t, c3), t, c2), t, c1), t, c0);
            V.Store(values + i, order == 0 ? polynomial : polynomial / (order == 2 ? square : square * square));
        }
    }

    /// <summary>Element 5j + i multiplies tʲuⁱ, where t runs along a line.</summary>
    [InlineArray(25)]
    public struct Factors
    {
        private double first;
    }
}
