using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace CovFlow.Numerics;

/// <summary>
/// Σ_j f_j e^(−imφ_j) along each ring, by Bluestein's convolution, which lets rings of different lengths share a register.
/// </summary>
/// <remarks>
/// With c_j = e^(−iπj²/n), the sum is c_m Σ_j (f_j c_j) c*_(m−j). It holds for any m, so orders beyond a short ring's own need no
/// special care. The northern ring is the real part of f and the southern the imaginary, so m runs over both signs. The rings of the
/// equatorial belt all have one length, a power of two, and are transformed directly.
/// </remarks>
internal sealed unsafe record RingTransform(HarmonicAnalysis Analysis, PixelReader Map, NativeBuffer Phases) : ILaneWork<double>
{
    /// <summary>The pairs of rings in an item.</summary>
    public const int Pairs = 8;

    /// <summary>The chirp is stepped by multiplication, and set right this often.</summary>
    private const int ChirpRun = 256;

    private static readonly ConcurrentDictionary<int, LineFft<double>> Plans = new();

    private Healpix Grid => Analysis.Grid;

    void ILaneWork<double>.Run<V>(int item, Worker worker)
    {
        for (int pair = item * Pairs; pair < (item + 1) * Pairs; pair += V.Count)
            Transform<V>(pair, worker);
    }

    /// <summary>The least of 4, 5 or 6 times a power of two that is long enough.</summary>
    private static LineFft<double> PlanFor(int least)
    {
        IEnumerable<int> lengths = Enumerable.Range(0, 20).SelectMany(power => (int[])[4 << power, 5 << power, 6 << power]);
        return Plans.GetOrAdd(lengths.First(length => length >= least), length => new(length));
    }

    [MethodImpl(Jit.Inline)]
    private static V Times<V>(V re, V im, V otherRe, V otherIm, out V productIm)
        where V : unmanaged, ILanes<V, double>
    {
        productIm = V.MulAdd(re, otherIm, im * otherRe);
        return V.MulSub(im, otherIm, re * otherRe);
    }

    [MethodImpl(Jit.Kernel)]
    private static void Multiply<V>(double* values, double* factors, int count)
        where V : unmanaged, ILanes<V, double>
    {
        for (; count > 0; count--, values += 2 * V.Count, factors += 2 * V.Count)
        {
            V.Store(values, Times(V.Load(values), V.Load(values + V.Count), V.Load(factors), V.Load(factors + V.Count), out V im));
            V.Store(values + V.Count, im);
        }
    }

    private int LengthOf(int pair) => Grid.RingLength(Math.Min(pair + 1, 2 * Grid.Nside));

    [MethodImpl(Jit.Kernel)]
    private void Transform<V>(int firstPair, Worker worker)
        where V : unmanaged, ILanes<V, double>
    {
        using var scratch = worker.Scratch();
        int longest = LengthOf(firstPair + V.Count - 1), top = Analysis.HighestOrder(firstPair), element = 2 * V.Count;
        bool isDirect = LengthOf(firstPair) == 4 * Grid.Nside;
        LineFft<double> fft = PlanFor(isDirect ? longest : longest + (2 * top));
        double* data = scratch.TakeCleared<double>(fft.Length * element), work = scratch.Take<double>((fft.Length + 8) * element);
        var ring = new Span<double>(scratch.Take<double>(longest), longest);
        for (int lane = 0; lane < V.Count && firstPair + lane < 2 * Grid.Nside; lane++)
        {
            // The equator is its own mirror, and counts once.
            int north = firstPair + lane + 1, length = Grid.RingLength(north);
            for (int side = 0; side < (north == 2 * Grid.Nside ? 1 : 2); side++)
            {
                Map(Grid.RingStarts[side == 0 ? north : (4 * Grid.Nside) - north], ring[..length]);
                double* to = data + (side * V.Count) + lane;
                for (int j = 0; j < length; j++)
                    to[j * element] = ring[j];
            }
        }

        Prefetcher idle = default;
        var signal = Strip<double>.Packed(data, V.Count);
        if (isDirect)
        {
            fft.Transform<V>(signal, signal, work, ref idle);
            Separate<V>(firstPair, top, data, fft.Length, chirp: null);
            return;
        }

        double* kernel = scratch.TakeCleared<double>(fft.Length * element), chirp = scratch.Take<double>((longest + top) * element);
        FillChirp<V>(firstPair, longest + top, chirp);
        Multiply<V>(data, chirp, longest);
        for (int j = 1 - longest - top; j <= top; j++)
        {
            double* from = chirp + (Math.Abs(j) * element), to = kernel + ((j < 0 ? j + fft.Length : j) * element);
            V.Store(to, V.Load(from));
            V.Store(to + V.Count, default(V) - V.Load(from + V.Count));
        }

        var response = Strip<double>.Packed(kernel, V.Count);
        fft.Transform<V>(signal, signal, work, ref idle);
        fft.Transform<V>(response, response, work, ref idle);
        Multiply<V>(data, kernel, fft.Length);
        fft.Transform<V>(signal.Swapped, signal.Swapped, work, ref idle);
        Separate<V>(firstPair, top, data, fft.Length, chirp);
    }

    [MethodImpl(Jit.Kernel)]
    private void FillChirp<V>(int firstPair, int count, double* chirp)
        where V : unmanaged, ILanes<V, double>
    {
        V turnRe = Phasors<V>(firstPair, 2, out V turnIm);
        for (int start = 0; start < count; start += ChirpRun)
        {
            V re = Phasors<V>(firstPair, (long)start * start, out V im), stepRe = Phasors<V>(firstPair, (2 * start) + 1, out V stepIm);
            for (int j = Math.Min(ChirpRun, count - start); j > 0; j--, chirp += 2 * V.Count)
            {
                V.Store(chirp, re);
                V.Store(chirp + V.Count, im);
                re = Times(re, im, stepRe, stepIm, out im);
                stepRe = Times(stepRe, stepIm, turnRe, turnIm, out stepIm);
            }
        }
    }

    /// <summary>e^(−iπ·numerator/n) for each lane's ring, or 1 for an unshifted ring if <paramref name="onlyShifted"/>.</summary>
    private V Phasors<V>(int firstPair, long numerator, out V im, bool onlyShifted = false)
        where V : unmanaged, ILanes<V, double>
    {
        double* parts = stackalloc double[2 * V.Count];
        for (int lane = 0; lane < V.Count; lane++)
        {
            int n = LengthOf(firstPair + lane);
            (parts[V.Count + lane], parts[lane]) =
                double.SinCosPi(onlyShifted && !Grid.IsShifted(firstPair + lane + 1) ? 0 : -(double)(numerator % (2 * n)) / n);
        }

        im = V.Load(parts + V.Count);
        return V.Load(parts);
    }

    /// <summary>From Z_m and Z_−m to north ± south, with the ring's half-step and the pixel's area.</summary>
    [MethodImpl(Jit.Kernel)]
    private void Separate<V>(int firstPair, int top, double* data, int length, double* chirp)
        where V : unmanaged, ILanes<V, double>
    {
        V turnRe = Phasors<V>(firstPair, 1, out V turnIm, onlyShifted: true);
        V shiftRe = V.Of(Grid.PixelArea / (chirp == null ? 2 : 2 * length)), shiftIm = default;
        nint element = 2 * V.Count, rings = Analysis.Rings;
        double* to = Phases.As<double>() + firstPair;
        for (int m = 0; m <= top; m++, to += Analysis.OrderStride)
        {
            double* up = data + (m % length * element), down = data + ((length - (m % length)) % length * element);
            V chirpRe = chirp == null ? V.Of(1) : V.Load(chirp + (m * element));
            V chirpIm = chirp == null ? default : V.Load(chirp + (m * element) + V.Count);
            V aRe = Times(V.Load(up), V.Load(up + V.Count), chirpRe, chirpIm, out V aIm);
            V bRe = Times(V.Load(down), V.Load(down + V.Count), chirpRe, chirpIm, out V bIm);
            V northRe = aRe + bRe, northIm = aIm - bIm, southRe = aIm + bIm, southIm = bRe - aRe;
            V.Store(to, Times(northRe + southRe, northIm + southIm, shiftRe, shiftIm, out V evenIm));
            V.Store(to + rings, evenIm);
            V.Store(to + (2 * rings), Times(northRe - southRe, northIm - southIm, shiftRe, shiftIm, out V oddIm));
            V.Store(to + (3 * rings), oddIm);
            shiftRe = Times(shiftRe, shiftIm, turnRe, turnIm, out shiftIm);
        }
    }
}
