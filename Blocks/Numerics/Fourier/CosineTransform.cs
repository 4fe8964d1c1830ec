using System.Runtime.CompilerServices;

namespace CovFlow.Numerics;

/// <summary>
/// The Fourier transform of an even function, in place: scale · Σ f(x) cos(k·x) over the whole grid. It is its own inverse, up to N³.
/// </summary>
/// <remarks>An even line has a real transform, so two of them share one complex transform as its real and imaginary parts.</remarks>
internal static unsafe class CosineTransform
{
    public static void Apply(Octant octant, double scale, Team team)
    {
        var fft = new LineFft<double>(octant.Size);
        team.For(octant.Extent, new Planes(octant, fft));
        team.For(octant.Extent, new Slabs(octant, fft, scale));
    }

    /// <summary>Transforms every column of a matrix of N/2 + 1 rows, whose width is a whole number of vector pairs.</summary>
    [MethodImpl(Jit.Kernel)]
    private static void Columns<V>(LineFft<double> fft, double* matrix, nint stride, double scale, Worker worker)
        where V : unmanaged, ILanes<V, double>
    {
        using var scratch = worker.Scratch();
        double* line = scratch.Take<double>(fft.WorkLength), work = scratch.Take<double>(fft.WorkLength);
        int n = fft.Length, pair = 2 * V.Count;
        V factor = V.Of(scale);
        Prefetcher idle = default;
        for (int column = 0; column <= n / 2; column += pair, matrix += pair)
        {
            for (int j = 0; j <= n / 2; j++)
            {
                V first = factor * V.Load(matrix + (j * stride)), second = factor * V.Load(matrix + (j * stride) + V.Count);
                V.Store(line + (j * pair), first);
                V.Store(line + (j * pair) + V.Count, second);
                V.Store(line + ((n - j) * pair), first);
                V.Store(line + ((n - j) * pair) + V.Count, second);
            }

            var strip = Strip<double>.Packed(line, V.Count);
            fft.Transform<V>(strip, strip, work, ref idle);
            for (int j = 0; j <= n / 2; j++)
            {
                V.Store(matrix + (j * stride), V.Load(line + (j * pair)));
                V.Store(matrix + (j * stride) + V.Count, V.Load(line + (j * pair) + V.Count));
            }
        }
    }

    [MethodImpl(Jit.Kernel)]
    private static void Transpose(double* matrix, nint stride, int extent)
    {
        for (nint i = 1; i < extent; i++)
        {
            double* row = matrix + (i * stride), column = matrix + i;
            for (nint j = 0; j < i; j++, column += stride)
                (row[j], *column) = (*column, row[j]);
        }
    }

    private sealed record Planes(Octant Octant, LineFft<double> Fft) : ILaneWork<double>
    {
        void ILaneWork<double>.Run<V>(int x, Worker worker)
        {
            for (int axis = 0; axis < 2; axis++)
            {
                Transpose(Octant.Pointer(x, 0), Octant.RowStride, Octant.Extent);
                Columns<V>(Fft, Octant.Pointer(x, 0), Octant.RowStride, 1, worker);
            }
        }
    }

    private sealed record Slabs(Octant Octant, LineFft<double> Fft, double Scale) : ILaneWork<double>
    {
        void ILaneWork<double>.Run<V>(int z, Worker worker) => Columns<V>(Fft, Octant.Pointer(0, z), Octant.PlaneStride, Scale, worker);
    }
}
