using System.Numerics;
using System.Runtime.CompilerServices;

namespace CovFlow.Numerics;

/// <summary>The sum over rings of λ_ℓm(θ) times each ring's phase, for one m an item.</summary>
/// <remarks>
/// One recurrence in x² = cos²θ serves both parities, as in Ishioka (2018). It runs over q_j = λ_(m+2j+1)/x, and the even degrees are
/// λ_ℓ = ε_(ℓ+1) q_j + ε_ℓ q_(j−1). With q_j = s_j μ_j, it is μ_(j+1) = (a_j x² + b_j) μ_j + μ_(j−1). sinᵐθ can underflow, so a group of
/// rings starts with a common logarithmic scale, and nothing is summed until its largest μ has grown to matter.
/// </remarks>
internal sealed unsafe record LegendreTransform(HarmonicAnalysis Analysis, NativeBuffer Phases, Harmonics Result) : ILaneWork<double>
{
    private const double LogNegligible = -32, LogLargest = 200;

    [MethodImpl(Jit.Kernel)]
    void ILaneWork<double>.Run<V>(int m, Worker worker)
    {
        // Terms go in pairs, and there are spare ones past lmax.
        using var scratch = worker.Scratch();
        int degrees = Analysis.Lmax + 1 - m, terms = (degrees + 1) / 2, w = V.Count, group = 4 * w;
        double* epsilons = scratch.Take<double>(degrees + 12), steps = scratch.Take<double>(2 * (terms + 4));
        double* scales = scratch.Take<double>(terms + 4), state = scratch.Take<double>(2 * group);
        double* squares = scratch.Take<double>(group), phases = scratch.Take<double>(4 * group);
        double* sums = scratch.TakeCleared<double>((terms + 1) * 4 * w);
        FillCoefficients(m, terms + 3, epsilons, steps, scales);
        fixed (double* cosines = Analysis.Cosines, sines = Analysis.Sines)
        {
            for (int ring = 0; ring < Analysis.Rings; ring += group)
            {
                if (m > Analysis.HighestOrder(ring))
                    continue;

                Gather<V>(Phases.As<double>() + ((long)m * Analysis.OrderStride) + ring, cosines + ring, squares, phases);
                int first = Rise<V>(m, terms, squares, sines + ring, steps, state);
                Accumulate<V>(first, terms, squares, steps, state, phases, sums);
            }
        }

        Span<Complex> result = Result.Order(m);
        Complex before = 0;
        for (int j = 0; j < terms; j++, sums += 4 * w)
        {
            Complex even = scales[j] * new Complex(V.Sum(V.Load(sums)), V.Sum(V.Load(sums + w)));
            result[2 * j] = (epsilons[(2 * j) + 1] * even) + (epsilons[2 * j] * before);
            if ((2 * j) + 1 < degrees)
                result[(2 * j) + 1] = scales[j] * new Complex(V.Sum(V.Load(sums + (2 * w))), V.Sum(V.Load(sums + (3 * w))));
            before = even;
        }
    }

    /// <param name="epsilons">By ℓ − m.</param>
    /// <param name="steps">a_j and b_j in turn.</param>
    [MethodImpl(Jit.Kernel)]
    private static void FillCoefficients(int m, int terms, double* epsilons, double* steps, double* scales)
    {
        epsilons[0] = 0;
        for (int i = 1; i <= (2 * terms) + 1; i++)
            epsilons[i] = Legendre.Epsilon(m + i, m);

        scales[0] = (m % 2 == 0 ? 1 : -1) / epsilons[1];
        for (int j = 0; j < terms; j++, steps += 2)
        {
            double* epsilon = epsilons + (2 * j) + 1;
            double above = epsilon[1] * epsilon[2];
            scales[j + 1] = j == 0 ? scales[0] : -scales[j - 1] * epsilon[0] * epsilon[-1] / above;
            steps[0] = scales[j] / (scales[j + 1] * above);
            steps[1] = -steps[0] * ((epsilon[0] * epsilon[0]) + (epsilon[1] * epsilon[1]));
        }
    }

    /// <summary>Steps on until the ring nearest the equator, which grows first, passes the limit.</summary>
    [MethodImpl(Jit.Kernel)]
    private static int Grow<V>(int term, int terms, double* squares, double* steps, double* state, double limit)
        where V : unmanaged, ILanes<V, double>
    {
        int w = V.Count;
        V x0 = V.Load(squares), x1 = V.Load(squares + w), x2 = V.Load(squares + (2 * w)), x3 = V.Load(squares + (3 * w)), top = V.Of(limit);
        V e0 = V.Load(state), e1 = V.Load(state + w), e2 = V.Load(state + (2 * w)), e3 = V.Load(state + (3 * w));
        V o0 = V.Load(state + (4 * w)), o1 = V.Load(state + (5 * w)), o2 = V.Load(state + (6 * w)), o3 = V.Load(state + (7 * w));
        for (double* step = steps + (2 * term); term < terms && V.MaskBits(V.Max(V.Abs(e3), V.Abs(o3)) > top) == 0; term += 2, step += 4)
        {
            V a = V.Broadcast(step + 2), b = V.Broadcast(step + 3), c = V.Broadcast(step + 4), d = V.Broadcast(step + 5);
            (e0, e1, e2, e3) = (Next(a, b, x0, o0, e0), Next(a, b, x1, o1, e1), Next(a, b, x2, o2, e2), Next(a, b, x3, o3, e3));
            (o0, o1, o2, o3) = (Next(c, d, x0, e0, o0), Next(c, d, x1, e1, o1), Next(c, d, x2, e2, o2), Next(c, d, x3, e3, o3));
        }

        Store(state, e0, e1, e2, e3);
        Store(state + (4 * w), o0, o1, o2, o3);
        return term;
    }

    [MethodImpl(Jit.Kernel)]
    private static void Accumulate<V>(int term, int terms, double* squares, double* steps, double* state, double* phases, double* sums)
        where V : unmanaged, ILanes<V, double>
    {
        int w = V.Count;
        V x0 = V.Load(squares), x1 = V.Load(squares + w), x2 = V.Load(squares + (2 * w)), x3 = V.Load(squares + (3 * w));
        V e0 = V.Load(state), e1 = V.Load(state + w), e2 = V.Load(state + (2 * w)), e3 = V.Load(state + (3 * w));
        V o0 = V.Load(state + (4 * w)), o1 = V.Load(state + (5 * w)), o2 = V.Load(state + (6 * w)), o3 = V.Load(state + (7 * w));
        for (double* sum = sums + (term * 4 * w), step = steps + (2 * term), end = steps + (2 * terms); step < end; step += 4, sum += 8 * w)
        {
            for (int part = 0; part < 4; part++)
            {
                double* phase = phases + (part * 4 * w), even = sum + (part * w), odd = even + (4 * w);
                V p0 = V.Load(phase), p1 = V.Load(phase + w), p2 = V.Load(phase + (2 * w)), p3 = V.Load(phase + (3 * w));
                V.Store(even, V.MulAdd(e3, p3, V.MulAdd(e2, p2, V.MulAdd(e1, p1, V.MulAdd(e0, p0, V.Load(even))))));
                V.Store(odd, V.MulAdd(o3, p3, V.MulAdd(o2, p2, V.MulAdd(o1, p1, V.MulAdd(o0, p0, V.Load(odd))))));
            }

            V a = V.Broadcast(step + 2), b = V.Broadcast(step + 3);
            (e0, e1, e2, e3) = (Next(a, b, x0, o0, e0), Next(a, b, x1, o1, e1), Next(a, b, x2, o2, e2), Next(a, b, x3, o3, e3));
            V c = V.Broadcast(step + 4), d = V.Broadcast(step + 5);
            (o0, o1, o2, o3) = (Next(c, d, x0, e0, o0), Next(c, d, x1, e1, o1), Next(c, d, x2, e2, o2), Next(c, d, x3, e3, o3));
        }
    }

    [MethodImpl(Jit.Inline)]
    private static V Next<V>(V a, V b, V square, V present, V previous)
        where V : unmanaged, ILanes<V, double> => V.MulAdd(V.MulAdd(a, square, b), present, previous);

    [MethodImpl(Jit.Inline)]
    private static void Store<V>(double* to, V a, V b, V c, V d)
        where V : unmanaged, ILanes<V, double>
    {
        V.Store(to, a);
        V.Store(to + V.Count, b);
        V.Store(to + (2 * V.Count), c);
        V.Store(to + (3 * V.Count), d);
    }

    /// <summary>A group's x², and its phases: north + south for the even degrees, and x (north − south) for the odd ones.</summary>
    [MethodImpl(Jit.Kernel)]
    private void Gather<V>(double* source, double* cosines, double* squares, double* phases)
        where V : unmanaged, ILanes<V, double>
    {
        int group = 4 * V.Count, rings = Analysis.Rings;
        for (int i = 0; i < group; i += V.Count)
        {
            V x = V.Load(cosines + i);
            V.Store(squares + i, x * x);
            for (int part = 0; part < 4; part++)
                V.Store(phases + (part * group) + i, V.Load(source + (part * rings) + i) * (part < 2 ? V.Of(1) : x));
        }
    }

    /// <summary>Runs the recurrence until it matters. Leaves μ of that term, and then of the next, in <paramref name="state"/>.</summary>
    [MethodImpl(Jit.Kernel)]
    private int Rise<V>(int m, int terms, double* squares, double* sines, double* steps, double* state)
        where V : unmanaged, ILanes<V, double>
    {
        int w = V.Count, term = 0;
        double largest = sines[(4 * w) - 1], logScale = Analysis.LogNorms[m] + (m * Math.Log(largest));
        for (int i = 0; i < 4 * w; i += w)
        {
            V power = V.Of(1), square = V.Load(sines + i) / V.Of(largest);
            for (int rest = m; rest > 0; rest >>= 1, square *= square & (square > V.Of(1e-75)))
                power = rest % 2 == 1 ? power * square & (power > V.Of(1e-150)) : power;
            V.Store(state + i, power);
            V.Store(state + (4 * w) + i, Next(V.Broadcast(steps), V.Broadcast(steps + 1), V.Load(squares + i), power, default));
        }

        while (true)
        {
            double logLimit = Math.Min(LogLargest, LogNegligible - logScale);
            term = Grow<V>(term, terms, squares, steps, state, Math.Exp(logLimit));
            double logFactor = logLimit == LogLargest ? -LogLargest : logScale;
            V factor = V.Of(Math.Exp(logFactor));
            for (int i = 0; i < 8 * w; i += w)
                V.Store(state + i, factor * V.Load(state + i));
            logScale -= logFactor;
            if (logScale == 0 || term >= terms)
                return term;
        }
    }
}
