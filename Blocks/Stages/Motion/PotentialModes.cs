using System.Runtime.CompilerServices;

namespace CovFlow.Stages;

/// <summary>Tables and kernels for the derivatives of a potential, a strip of modes along x at a time.</summary>
/// <remarks>The derivatives along y and z commute with the transform along x, so all that differ only in those share one.</remarks>
internal sealed unsafe class PotentialModes
{
    private readonly int planes;

    /// <param name="windowOrder">That of a B-spline window to divide out of the potential.</param>
    public PotentialModes(Box box, int windowOrder)
    {
        planes = box.Shape.X;
        Fft = GridFft<float>.For(box.Shape);
        Powers = [.. Enumerable.Range(0, 3).Select(PowersAlong)];
        InverseWindow = [.. Enumerable.Range(0, 3).Select(axis => Table(axis, OverWindow))];

        float[][] PowersAlong(int axis) => [.. Enumerable.Range(0, 3).Select(order => Table(axis, k => Power(k, order)))];

        double OverWindow(double k) => 1 / BSpline.Window(windowOrder, k / (2 * box.Nyquist));

        // A real field has no odd derivative at the Nyquist frequency.
        double Power(double k, int order) => order == 1 && k > box.Nyquist * (1 - 1e-9) ? 0 : Math.Pow(k, order);

        float[] Table(int axis, Func<double, double> function)
        {
            var nodes = new GridAxis(box.Shape[axis]);
            float[] values = GC.AllocateArray<float>(nodes.Size + Padding.MaxLanes, pinned: true);
            for (int i = 0; i < nodes.Size; i++)
                values[i] = (float)function(2 * Math.PI * nodes.Wavenumber(i) / box.Sides[axis]);
            return values;
        }
    }

    public GridFft<float> Fft { get; }

    /// <summary>kⁿ by axis, n and index.</summary>
    private float[][][] Powers { get; }

    private float[][] InverseWindow { get; }

    public static Strip<float> StripOf(Grid<float> grid, int ky, int kz) =>
        new(grid.ModeRow(0, kz) + ky, grid.ModeRow(0, kz) + ky + grid.Half, grid.PlaneStride);

    /// <summary>Packs the modes over k², and perhaps over the window.</summary>
    [MethodImpl(Jit.Kernel)]
    public void Solve<V>(Strip<float> modes, int ky, int kz, bool dividesWindow, float* potential, ref Prefetcher ahead)
        where V : unmanaged, ILanes<V, float>
    {
        float* squares = Pinned(Powers[0][2]), alongX = Pinned(dividesWindow ? InverseWindow[0] : Powers[0][0]);
        float* re = modes.Re, im = modes.Im;
        V across = V.Load(Pinned(Powers[1][2]) + ky) + V.Of(Powers[2][2][kz]);
        V window = dividesWindow ? V.Load(Pinned(InverseWindow[1]) + ky) * V.Of(InverseWindow[2][kz]) : V.Of(1);
        for (int x = 0; x < planes; x++, re += modes.Stride, im += modes.Stride, potential += 2 * V.Count)
        {
            V square = across + V.Broadcast(squares + x), factor = (window * V.Broadcast(alongX + x) / square) & (square > default(V));
            V.Store(potential, factor * V.Load(re));
            V.Store(potential + V.Count, factor * V.Load(im));
            ahead.Step();
        }
    }

    /// <summary>Packs kxⁿ times a packed strip.</summary>
    [MethodImpl(Jit.Kernel)]
    public void Differentiate<V>(float* potential, int order, float* result)
        where V : unmanaged, ILanes<V, float>
    {
        float* powers = Pinned(Powers[0][order]);
        for (int x = 0; x < planes; x++, potential += 2 * V.Count, result += 2 * V.Count)
        {
            V factor = V.Broadcast(powers + x);
            V.Store(result, factor * V.Load(potential));
            V.Store(result + V.Count, factor * V.Load(potential + V.Count));
        }
    }

    /// <summary>Finishes the inverse transform of a plane, with further powers of ky and kz.</summary>
    public void Finish<V>(Grid<float> partial, int x, (int Y, int Z) orders, Plane<float> result, Worker worker, ref Prefetcher ahead)
        where V : unmanaged, ILanes<V, float>
    {
        float* byKy = orders == (0, 0) ? null : Pinned(Powers[1][orders.Y]), byKz = Pinned(Powers[2][orders.Z]);
        Fft.Planes.Inverse<V>(Plane<float>.Of(partial, x), result, partial.Y.Extent, worker, ref ahead, byKy, byKz);
    }

    private static float* Pinned(float[] table) => (float*)Unsafe.AsPointer(ref table[0]);
}
