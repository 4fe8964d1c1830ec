using System.Runtime.CompilerServices;

namespace CovFlow.Numerics;

/// <summary>
/// The Fourier transform of an even function, in place: scale · Σ f(x) cos(k·x) over the whole grid.
/// It is its own inverse, but for a factor of the number of cells.
/// </summary>
/// <remarks>An even line has a real transform, so two of them share one complex transform as its real and imaginary parts.</remarks>
internal static unsafe class CosineTransform
{
    public static void Apply(Octant octant, double scale, Team team)
    {
        LineFft<double>[] ffts = octant.Shape.ByAxis(axis => new LineFft<double>(axis.Size));
        team.For(octant.X.Extent, new Planes(octant, ffts[1], ffts[2]));
        team.For(octant.Z.Extent, new Slabs(octant, ffts[0], scale));
    }

    /// <summary>Transforms every column of a matrix of N/2 + 1 rows, whose width is a whole number of vector pairs.</summary>
    [MethodImpl(Jit.Kernel)]
    private static void Columns<V>(LineFft<double> fft, double* matrix, nint stride, int columns, double scale, Worker worker)
        where V : unmanaged, ILanes<V, double>
    {
        using var scratch = worker.Scratch();
        double* line = scratch.Take<double>(fft.WorkLength), work = scratch.Take<double>(fft.WorkLength);
        int n = fft.Length, pair = 2 * V.Count;
        V factor = V.Of(scale);
        Prefetcher idle = default;
        for (int column = 0; column < columns; column += pair, matrix += pair)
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
    private static void Transpose(double* source, nint sourceStride, double* destination, nint destinationStride, int rows, int columns)
    {
        for (nint i = 0; i < rows; i++, source += sourceStride)
        {
            double* column = destination + i;
            for (nint j = 0; j < columns; j++, column += destinationStride)
                *column = source[j];
        }
    }

    private sealed record Planes(Octant Octant, LineFft<double> AlongY, LineFft<double> AlongZ) : ILaneWork<double>
    {
        void ILaneWork<double>.Run<V>(int x, Worker worker)
        {
            using var scratch = worker.Scratch();
            int ys = Octant.Y.Extent, zs = Octant.Z.Extent, stride = Padding.ToVectors(zs);
            double* plane = Octant.Pointer(x, 0), turned = scratch.TakeCleared<double>(ys * stride);
            Transpose(plane, Octant.RowStride, turned, stride, zs, ys);
            Columns<V>(AlongY, turned, stride, zs, 1, worker);
            Transpose(turned, stride, plane, Octant.RowStride, ys, zs);
            Columns<V>(AlongZ, plane, Octant.RowStride, ys, 1, worker);
        }
    }

    private sealed record Slabs(Octant Octant, LineFft<double> Fft, double Scale) : ILaneWork<double>
    {
        void ILaneWork<double>.Run<V>(int z, Worker worker) =>
            Columns<V>(Fft, Octant.Pointer(0, z), Octant.PlaneStride, Octant.Y.Extent, Scale, worker);
    }
}
