using System.Numerics;
using System.Runtime.CompilerServices;

namespace CovFlow.Numerics;

/// <summary>The sum over rings of λ_ℓm(θ) times each ring's phase, for one m an item.</summary>
/// <remarks>
/// λ_ℓ = s_ℓ μ_ℓ, with s chosen so that the recurrence is μ_ℓ = a_ℓ x μ_(ℓ−1) + μ_(ℓ−2). sinᵐθ can underflow, so a group of rings
/// starts with a common logarithmic scale, and nothing is summed until its largest λ has grown to matter.
/// </remarks>
internal sealed unsafe record LegendreTransform(HarmonicAnalysis Analysis, NativeBuffer Phases, Harmonics Result) : ILaneWork<double>
{
    private const double LogNegligible = -25, LogLargest = 200;

    [MethodImpl(Jit.Kernel)]
    void ILaneWork<double>.Run<V>(int m, Worker worker)
    {
        // Degrees go in pairs, counted from ℓ = m, and there are spare ones past lmax.
        using var scratch = worker.Scratch();
        int degrees = Analysis.Lmax + 1 - m, group = 4 * V.Count;
        double* steps = scratch.Take<double>(degrees + 4), scales = scratch.Take<double>(degrees + 4),
            start = scratch.Take<double>(2 * group);
        double* sums = scratch.TakeCleared<double>((degrees + 1) * 2 * V.Count);
        FillCoefficients(m, degrees + 3, steps, scales);
        fixed (double* cosines = Analysis.Cosines, sines = Analysis.Sines)
        {
            for (int ring = 0; ring < Analysis.Rings; ring += group)
            {
                if (m > Analysis.HighestOrder(ring))
                    continue;
                int first = Rise<V>(m, degrees, cosines + ring, sines + ring, steps, start);
                Accumulate<V>(
                    first, degrees, cosines + ring, steps, start, Phases.As<double>() + ((long)m * Analysis.OrderStride) + ring, sums);
            }
        }

        Span<Complex> result = Result.Order(m);
        for (int i = 0; i < degrees; i++, sums += 2 * V.Count)
            result[i] = new(scales[i] * V.Sum(V.Load(sums)), scales[i] * V.Sum(V.Load(sums + V.Count)));
    }

    [MethodImpl(Jit.Kernel)]
    private static void FillCoefficients(int m, int count, double* steps, double* scales)
    {
        double previous = Legendre.Epsilon(m + 1, m);
        scales[0] = scales[1] = m % 2 == 0 ? 1 : -1;
        steps[1] = 1 / previous;
        for (int i = 2; i < count; i++)
        {
            double epsilon = Legendre.Epsilon(m + i, m);
            scales[i] = -scales[i - 2] * (previous / epsilon);
            steps[i] = scales[i - 1] / (epsilon * scales[i]);
            previous = epsilon;
        }
    }

    /// <summary>Runs the recurrence until it matters. Leaves μ at that degree, and then at the next, in <paramref name="start"/>.</summary>
    [MethodImpl(Jit.Kernel)]
    private int Rise<V>(int m, int degrees, double* cosines, double* sines, double* steps, double* start)
        where V : unmanaged, ILanes<V, double>
    {
        int w = V.Count, degree = 0;
        double largest = sines[(4 * w) - 1], logScale = Analysis.LogNorms[m] + (m * Math.Log(largest));
        for (int i = 0; i < 4 * w; i += w)
        {
            V power = V.Of(1), square = V.Load(sines + i) / V.Of(largest);
            for (int rest = m; rest > 0; rest >>= 1, square *= square & (square > V.Of(1e-75)))
                power = rest % 2 == 1 ? power * square & (power > V.Of(1e-150)) : power;
            V.Store(start + i, power);
            V.Store(start + (4 * w) + i, power * V.Load(cosines + i) * V.Broadcast(steps + 1));
        }

        while (true)
        {
            double logLimit = Math.Min(LogLargest, LogNegligible - logScale);
            degree = Grow<V>(degree, degrees, cosines, steps, start, Math.Exp(logLimit));
            double logFactor = logLimit == LogLargest ? -LogLargest : logScale;
            V factor = V.Of(Math.Exp(logFactor));
            for (int i = 0; i < 8 * w; i += w)
                V.Store(start + i, factor * V.Load(start + i));
            logScale -= logFactor;
            if (logScale == 0 || degree >= degrees)
                return degree;
        }
    }

    /// <summary>Steps on until the ring nearest the equator, which grows first, passes the limit.</summary>
    [MethodImpl(Jit.Kernel)]
    private static int Grow<V>(int degree, int degrees, double* cosines, double* steps, double* state, double limit)
        where V : unmanaged, ILanes<V, double>
    {
        int w = V.Count;
        V x0 = V.Load(cosines), x1 = V.Load(cosines + w), x2 = V.Load(cosines + (2 * w)), x3 = V.Load(cosines + (3 * w)), top = V.Of(limit);
        V e0 = V.Load(state), e1 = V.Load(state + w), e2 = V.Load(state + (2 * w)), e3 = V.Load(state + (3 * w));
        V o0 = V.Load(state + (4 * w)), o1 = V.Load(state + (5 * w)), o2 = V.Load(state + (6 * w)), o3 = V.Load(state + (7 * w));
        for (; degree < degrees && V.MaskBits(V.Abs(e3) > top) == 0; degree += 2)
        {
            V a = V.Broadcast(steps + degree + 2), b = V.Broadcast(steps + degree + 3);
            (e0, e1, e2, e3) = (V.MulAdd(a * x0, o0, e0), V.MulAdd(a * x1, o1, e1), V.MulAdd(a * x2, o2, e2), V.MulAdd(a * x3, o3, e3));
            (o0, o1, o2, o3) = (V.MulAdd(b * x0, e0, o0), V.MulAdd(b * x1, e1, o1), V.MulAdd(b * x2, e2, o2), V.MulAdd(b * x3, e3, o3));
        }

        Store(state, e0, e1, e2, e3);
        Store(state + (4 * w), o0, o1, o2, o3);
        return degree;
    }

    [MethodImpl(Jit.Inline)]
    private static void Store<V>(double* to, V a, V b, V c, V d)
        where V : unmanaged, ILanes<V, double>
    {
        V.Store(to, a);
        V.Store(to + V.Count, b);
        V.Store(to + (2 * V.Count), c);
        V.Store(to + (3 * V.Count), d);
    }

    [MethodImpl(Jit.Inline)]
    private static void AddTo<V>(double* sum, double* phases, V a, V b, V c, V d)
        where V : unmanaged, ILanes<V, double>
    {
        V first = V.MulAdd(b, V.Load(phases + V.Count), V.MulAdd(a, V.Load(phases), V.Load(sum)));
        V.Store(sum, V.MulAdd(d, V.Load(phases + (3 * V.Count)), V.MulAdd(c, V.Load(phases + (2 * V.Count)), first)));
    }

    /// <summary>λ is even about the equator where ℓ − m is even, and so meets north + south; elsewhere it meets north − south.</summary>
    [MethodImpl(Jit.Kernel)]
    private void Accumulate<V>(int degree, int degrees, double* cosines, double* steps, double* state, double* phases, double* sums)
        where V : unmanaged, ILanes<V, double>
    {
        int w = V.Count;
        double* evenIm = phases + Analysis.Rings, oddRe = evenIm + Analysis.Rings, oddIm = oddRe + Analysis.Rings;
        V x0 = V.Load(cosines), x1 = V.Load(cosines + w), x2 = V.Load(cosines + (2 * w)), x3 = V.Load(cosines + (3 * w));
        V e0 = V.Load(state), e1 = V.Load(state + w), e2 = V.Load(state + (2 * w)), e3 = V.Load(state + (3 * w));
        V o0 = V.Load(state + (4 * w)), o1 = V.Load(state + (5 * w)), o2 = V.Load(state + (6 * w)), o3 = V.Load(state + (7 * w));
        for (double* sum = sums + (degree * 2 * w), step = steps + degree, end = steps + degrees; step < end; step += 2, sum += 4 * w)
        {
            AddTo(sum, phases, e0, e1, e2, e3);
            AddTo(sum + w, evenIm, e0, e1, e2, e3);
            V a = V.Broadcast(step + 2), b = V.Broadcast(step + 3);
            (e0, e1, e2, e3) = (V.MulAdd(a * x0, o0, e0), V.MulAdd(a * x1, o1, e1), V.MulAdd(a * x2, o2, e2), V.MulAdd(a * x3, o3, e3));
            AddTo(sum + (2 * w), oddRe, o0, o1, o2, o3);
            AddTo(sum + (3 * w), oddIm, o0, o1, o2, o3);
            (o0, o1, o2, o3) = (V.MulAdd(b * x0, e0, o0), V.MulAdd(b * x1, e1, o1), V.MulAdd(b * x2, e2, o2), V.MulAdd(b * x3, e3, o3));
        }
    }
}
