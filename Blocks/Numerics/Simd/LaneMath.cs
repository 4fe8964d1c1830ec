using System.Runtime.CompilerServices;

namespace CovFlow.Numerics;

/// <summary>Elementary functions on lanes of floats: range reduction and a Taylor series, good to 3e-7 of the result.</summary>
internal static class LaneMath<V>
    where V : unmanaged, ILanes<V, float>
{
    /// <summary>eˣ − 1, which keeps its precision near 0. The argument is clamped to [−87, 88].</summary>
    [MethodImpl(Jit.Inline)]
    public static V ExpM1(V x)
    {
        V excess = Reduce(x, out V scale);
        return V.MulAdd(scale, excess, scale - V.Of(1));
    }

    /// <summary>eˣ. The argument is clamped to [−87, 88].</summary>
    [MethodImpl(Jit.Inline)]
    public static V Exp(V x)
    {
        V excess = Reduce(x, out V scale);
        return V.MulAdd(scale, excess, scale);
    }

    /// <summary>ln x for normal positive x: x = 2ᵉ m with m in [√½, √2), and ln m = 2 atanh((m − 1)/(m + 1)).</summary>
    [MethodImpl(Jit.Inline)]
    public static V Log(V x)
    {
        const uint SqrtHalf = 0x3F3504F3, One = 0x3F800000;
        V shifted = V.AddWords(x, V.Word(One - SqrtHalf));
        V exponent = V.FromWords(V.ShiftRight(shifted, 23)) - V.Of(127);
        V mantissa = V.AddWords(shifted & V.Word(0x007FFFFF), V.Word(SqrtHalf));
        V s = (mantissa - V.Of(1)) / (mantissa + V.Of(1)), s2 = s * s;
        V series = V.MulAdd(V.MulAdd(V.Of(2.0 / 9), s2, V.Of(2.0 / 7)), s2, V.Of(2.0 / 5));
        series = V.MulAdd(V.MulAdd(series, s2, V.Of(2.0 / 3)), s2, V.Of(2));
        return V.MulAdd(exponent, V.Of(0.6931471805599453), series * s);
    }

    /// <summary>sin x and cos x for |x| ≤ π/2, to 2e-7 absolutely.</summary>
    [MethodImpl(Jit.Inline)]
    public static V SinCos(V x, out V cosine)
    {
        V x2 = x * x;
        V c = V.MulAdd(V.MulAdd(V.Of(1.0 / 479001600), x2, V.Of(-1.0 / 3628800)), x2, V.Of(1.0 / 40320));
        c = V.MulAdd(V.MulAdd(c, x2, V.Of(-1.0 / 720)), x2, V.Of(1.0 / 24));
        cosine = V.MulAdd(V.MulAdd(c, x2, V.Of(-0.5)), x2, V.Of(1));
        V s = V.MulAdd(V.MulAdd(V.Of(-1.0 / 39916800), x2, V.Of(1.0 / 362880)), x2, V.Of(-1.0 / 5040));
        s = V.MulAdd(V.MulAdd(s, x2, V.Of(1.0 / 120)), x2, V.Of(-1.0 / 6));
        return V.MulAdd(s * x2, x, x);
    }

    /// <summary>x moved by at most one period into [0, period).</summary>
    [MethodImpl(Jit.Inline)]
    public static V Wrap(V x, V period)
    {
        // In this order, a tiny negative x that rounds up to the period ends at 0.
        x += (x < default(V)) & period;
        return V.Select(x < period, x, x - period);
    }

    /// <summary>Any x moved into [0, period). What is not finite becomes 0, so that it can index no further than a grid.</summary>
    [MethodImpl(Jit.Inline)]
    public static V Modulo(V x, V period)
    {
        V wrapped = Wrap(V.MulSub(V.Floor(x / period), period, x), period);
        return wrapped & (wrapped < period) & (wrapped > default(V));
    }

    /// <summary>Splits eˣ into scale · (1 + result), where scale is a power of two.</summary>
    [MethodImpl(Jit.Inline)]
    private static V Reduce(V x, out V scale)
    {
        // Adding 1.5·2²³ rounds to an integer and leaves it, with the exponent's bias, in the low bits.
        const double Rounder = 12582912 + 127, Ln2High = 0.693359375;
        x = V.Min(V.Of(88), V.Max(V.Of(-87), x));
        V rounded = V.MulAdd(x, V.Of(1.4426950408889634), V.Of(Rounder)), n = rounded - V.Of(Rounder);
        scale = V.ShiftLeft(rounded, 23);
        V r = V.MulSub(n, V.Of(0.6931471805599453 - Ln2High), V.MulSub(n, V.Of(Ln2High), x));
        V series = V.MulAdd(V.MulAdd(V.Of(1.0 / 5040), r, V.Of(1.0 / 720)), r, V.Of(1.0 / 120));
        series = V.MulAdd(V.MulAdd(V.MulAdd(series, r, V.Of(1.0 / 24)), r, V.Of(1.0 / 6)), r, V.Of(0.5));
        return V.MulAdd(series, r * r, r);
    }
}
