using System.Runtime.CompilerServices;

namespace CovFlow.Stages;

internal enum Axis
{
    X,
    Y,
    Z,
}

/// <summary>Multiplies modes by a product of simple factors: Scale · (i k_a)(i k_b) · exp(−k²R²/2) · Table(k)/k².</summary>
/// <remarks>An odd derivative is zero at the Nyquist frequency, where a real field cannot have one.</remarks>
internal sealed unsafe record ModeFilter(Box Box, double Scale = 1)
{
    /// <summary>The axes to differentiate along: none, one or two.</summary>
    public Axis[] Derivatives { get; init; } = [];

    public bool OverKSquared { get; init; }

    /// <summary>R, in Mpc/h.</summary>
    public double Smoothing { get; init; }

    /// <summary>The order of a B-spline window to divide out.</summary>
    public int OverWindow { get; init; }

    public ModeAmplitudes? Table { get; init; }

    /// <summary>One component of the curl-free vector field whose divergence is what is filtered.</summary>
    public static ModeFilter InverseDivergence(Box box, Axis axis, double scale = 1) =>
        new(box, -scale) { Derivatives = [axis], OverKSquared = true };

    /// <param name="accumulate">Adds to the destination, rather than replacing it.</param>
    public void Apply(Grid<float> source, Grid<float> destination, Team team, bool accumulate = false) =>
        team.For(Box.Shape.X, new Planes(this, [.. Enum.GetValues<Axis>().Select(Factors)], source, destination, accumulate));

    private float[] Factors(Axis axis)
    {
        int n = Box.Shape[(int)axis], order = Derivatives.Count(along => along == axis);
        return [.. Enumerable.Range(0, n + Padding.MaxLanes).Select(index =>
        {
            double k = Box.Fundamental * Box.Sides.Step((int)axis) * new GridAxis(n).Wavenumber(index);
            double window = BSpline.Window(OverWindow, Math.Min(0.5, Math.Abs(k) / (2 * Box.Nyquist)));
            return order == 1 && 2 * index == n ? 0 : (float)(Math.Pow(k, order) * Math.Exp(-k * k * Smoothing * Smoothing / 2) / window);
        })];
    }

    private sealed record Planes(ModeFilter Filter, float[][] Axes, Grid<float> Source, Grid<float> Destination, bool Accumulate)
        : ILaneWork<float>
    {
        [MethodImpl(Jit.Kernel)]
        void ILaneWork<float>.Run<V>(int x, Worker worker)
        {
            int half = Source.Half, kx = Math.Abs(Source.X.Wavenumber(x)), last = Source.Y.Half;
            bool timesI = Filter.Derivatives.Length == 1, divide = Filter.OverKSquared, add = Accumulate;
            double scale =
                Filter.Scale * (Filter.Derivatives.Length == 2 ? -1 : 1) * Axes[0][x] / (divide ? Math.Pow(Filter.Box.Fundamental, 2) : 1);
            V weightY = V.Of(Filter.Box.Square(0, 1, 0));
            fixed (float* alongY = Axes[1])
            {
                for (int z = 0; z < Source.Shape.Z; z++)
                {
                    int kz = Math.Abs(Source.Z.Wavenumber(z));
                    float* from = Source.ModeRow(x, z), to = Destination.ModeRow(x, z);
                    float* table = Filter.Table is { } amplitudes ? amplitudes.Row(kx, kz) : null;
                    V rowFactor = V.Of(scale * Axes[2][z]), across = V.Of(Filter.Box.Square(kx, 0, kz)), ky = V.Indices;
                    for (int y = 0; y <= last; y += V.Count, ky += V.Of(V.Count))
                    {
                        V factor = rowFactor * V.Load(alongY + y), squared = V.MulAdd(ky * ky, weightY, across);
                        if (divide)
                            factor = (factor / squared) & (squared > default(V));
                        if (table != null)
                            factor *= V.Load(table + y);
                        V re = V.Load(from + y) * factor, im = V.Load(from + half + y) * factor;
                        if (timesI)
                            (re, im) = (default(V) - im, re);
                        V.Store(to + y, add ? re + V.Load(to + y) : re);
                        V.Store(to + half + y, add ? im + V.Load(to + half + y) : im);
                    }
                }
            }
        }
    }
}
