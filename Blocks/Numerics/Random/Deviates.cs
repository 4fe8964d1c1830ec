using System.Runtime.CompilerServices;

namespace CovFlow.Numerics;

/// <summary>Continuous deviates from lanes of random words.</summary>
internal static class Deviates<V>
    where V : unmanaged, ILanes<V, float>
{
    /// <summary>Uniform on (0, 1], in steps of 2⁻³¹ near 0.</summary>
    [MethodImpl(Jit.Inline)]
    public static V Uniform(V word) => V.MulAdd(V.FromWords(V.ShiftRight(word, 1)), V.Of(1.0 / (1L << 31)), V.Of(1.0 / (1L << 32)));

    /// <summary>Uniform on [−½, ½].</summary>
    [MethodImpl(Jit.Inline)]
    public static V Centred(V word) => V.FromWords(word) * V.Of(1.0 / (1L << 32));

    /// <summary>The tent on (−1, 1): the sum of two centred uniforms of 16 bits.</summary>
    [MethodImpl(Jit.Inline)]
    public static V Tent(V word) =>
        V.MulAdd(V.FromWords(V.AddWords(V.ShiftRight(word, 16), word & V.Word(0xFFFF))), V.Of(1.0 / 65536), V.Of(-65535.0 / 65536));

    /// <summary>The modulus of a complex normal deviate with ⟨|z|²⟩ = 1.</summary>
    [MethodImpl(Jit.Inline)]
    public static V Modulus(V word) => V.Sqrt(V.Abs(LaneMath<V>.Log(Uniform(word))));

    /// <summary>
    /// The sine and cosine of a uniform angle. The word gives an angle in the right half-plane, and its last bit mirrors it.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static V Phase(V word, out V cosine)
    {
        V sine = LaneMath<V>.SinCos(V.FromWords(word) * V.Of(Math.PI / (1L << 32)), out V positive);
        cosine = positive ^ V.ShiftLeft(word, 31);
        return sine;
    }

    /// <summary>Two independent unit normals (Box &amp; Muller 1958), which reach 6.7σ.</summary>
    [MethodImpl(Jit.Inline)]
    public static V Normals(V firstWord, V secondWord, out V other)
    {
        V radius = Modulus(firstWord) * V.Of(1.4142135623730951), sine = Phase(secondWord, out V cosine);
        other = radius * sine;
        return radius * cosine;
    }
}
