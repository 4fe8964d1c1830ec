using System.Runtime.CompilerServices;

namespace CovFlow.Numerics;

/// <summary>Finds the pixels of many directions, with exactly the answers of <see cref="Healpix.PixelOf"/>.</summary>
/// <remarks>It works in lanes of floats, and passes the few directions that are within rounding of an edge to the float64 form.</remarks>
internal static unsafe class Pixeliser
{
    /// <summary>Above the error of a float32 coordinate across the edges, in units of nside.</summary>
    private const double Doubt = 1.5e-6;

    /// <param name="pixels">Room for a whole number of vectors.</param>
    [MethodImpl(Jit.Kernel)]
    public static void Find<V>(Healpix grid, float* x, float* y, float* z, int count, int* pixels, Worker worker)
        where V : unmanaged, ILanes<V, float>
    {
        using var scratch = worker.Scratch();
        int* rings = scratch.Take<int>(count);
        float* turns = scratch.Take<float>(count);
        for (int i = 0; i < count; i += V.Count)
            V.Store(turns + i, QuarterTurns(V.Load(x + i), V.Load(y + i)));

        V nside = V.Of(grid.Nside), one = V.Of(1), half = V.Of(0.5), sure = V.Of(0.5 - (Doubt * grid.Nside));
        for (int i = 0; i < count; i += V.Count)
        {
            V turn = V.Load(turns + i), up = V.Load(z + i), across = V.MulAdd(V.Load(x + i), V.Load(x + i), V.Load(y + i) * V.Load(y + i));
            V squared = V.MulAdd(up, up, across), length = V.Sqrt(squared), cosine = up / length, polar = V.Abs(cosine) > V.Of(2.0 / 3);
            V fromPole = nside * V.Sqrt(V.Of(3) * across / V.MulAdd(V.Abs(up), length, squared)), part = turn - V.Floor(turn);
            V rising = V.Select(polar, part * fromPole, nside * V.MulSub(cosine, V.Of(0.75), half + turn));
            V falling = V.Select(polar, (one - part) * fromPole, nside * V.MulAdd(cosine, V.Of(0.75), half + turn));
            V a = V.Floor(rising), b = V.Floor(falling), capRing = a + b + one, around = V.Of(4) * nside;
            V ring = V.Select(polar, V.Select(up > default(V), capRing, around - capRing), nside + nside + a - b);
            V place = V.Select(polar, V.MulAdd(V.Floor(turn), capRing, a), LaneMath<V>.Wrap(V.Floor((capRing - nside) * half), around));

            // Squares that underflow, and NaN, are left to the other form too. Ring 0 marks the doubtful.
            V clear = (V.Abs(rising - a - half) < sure) & (V.Abs(falling - b - half) < sure) & (across > V.Of(1e-30));
            V.Store((float*)rings + i, V.ToWords(ring & clear));
            V.Store((float*)pixels + i, V.ToWords(place));
        }

        fixed (int* starts = grid.RingStarts)
        {
            for (int i = 0; i < count; i++)
                pixels[i] = rings[i] != 0 ? starts[rings[i]] + pixels[i] : grid.PixelOf(x[i], y[i], z[i]);
        }
    }

    /// <summary>The longitude over π/2, in [0, 4], from the series of the arctangent within π/8 of an axis or a diagonal.</summary>
    [MethodImpl(Jit.Inline)]
    private static V QuarterTurns<V>(V x, V y)
        where V : unmanaged, ILanes<V, float>
    {
        V small = V.Min(V.Abs(x), V.Abs(y)), large = V.Max(V.Abs(x), V.Abs(y)), diagonal = small > large * V.Of(0.41421356);
        V t = (small - (large & diagonal)) / (large + (small & diagonal)), t2 = t * t;
        V series = V.MulAdd(V.MulAdd(V.MulAdd(V.Of(-1.0 / 15), t2, V.Of(1.0 / 13)), t2, V.Of(-1.0 / 11)), t2, V.Of(1.0 / 9));
        series = V.MulAdd(V.MulAdd(V.MulAdd(V.MulAdd(series, t2, V.Of(-1.0 / 7)), t2, V.Of(1.0 / 5)), t2, V.Of(-1.0 / 3)), t2, V.Of(1));
        V turn = V.MulAdd(series * t, V.Of(2 / Math.PI), V.Of(0.5) & diagonal);
        turn = V.Select(V.Abs(y) > V.Abs(x), V.Of(1) - turn, turn);
        turn = V.Select(x < default(V), V.Of(2) - turn, turn);
        return V.Select(y < default(V), V.Of(4) - turn, turn);
    }
}
