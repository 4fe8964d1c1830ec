using System.Runtime.CompilerServices;

namespace CovFlow.Numerics;

/// <summary>
/// Philox4x32-10 (Salmon, Moraes, Dror &amp; Shaw 2011): four random words for each position, in any order and on any thread.
/// </summary>
/// <remarks>The seed is the key. The counter holds the position (column and row), the realisation (56 bits) and the purpose.</remarks>
internal readonly struct RandomStream(ulong seed, long realisation, byte purpose)
{
    /// <summary>Raised whenever a seed would give other numbers than before, so that a ledger never mixes the two.</summary>
    public const int Version = 1;

    private const uint Factor0 = 0xD2511F53, Factor1 = 0xCD9E8D57, KeyStep0 = 0x9E3779B9, KeyStep1 = 0xBB67AE85;
    private const int Rounds = 10;

    private readonly uint key0 = (uint)seed, key1 = (uint)(seed >> 32);
    private readonly uint counter2 = (uint)realisation, counter3 = ((uint)(realisation >> 32) << 8) | purpose;

    public (uint A, uint B, uint C, uint D) At(uint column, uint row)
    {
        uint a = column, b = row, c = counter2, d = counter3, k0 = key0, k1 = key1;
        for (int round = 0; round < Rounds; round++, k0 += KeyStep0, k1 += KeyStep1)
        {
            ulong first = (ulong)a * Factor0, second = (ulong)c * Factor1;
            (a, b, c, d) = ((uint)(second >> 32) ^ b ^ k0, (uint)second, (uint)(first >> 32) ^ d ^ k1, (uint)first);
        }

        return (a, b, c, d);
    }

    /// <summary>
    /// Writes word w of column <paramref name="first"/> + i to words[w·stride + i], for i up to a whole number of vectors.
    /// </summary>
    [MethodImpl(Jit.Kernel)]
    public unsafe void Fill<V>(uint first, uint row, int count, float* words, nint stride)
        where V : unmanaged, ILanes<V, float>
    {
        V columns = V.AddWords(V.ToWords(V.Indices), V.Word(first));
        int i = 0;

        // A round is one chain of dependent multiplies, so two vectors at once take little longer than one.
        for (; i + V.Count < count; i += 2 * V.Count, columns = V.AddWords(columns, V.Word(2 * (uint)V.Count)))
        {
            V a = columns, b = V.Word(row), c = V.Word(counter2), d = V.Word(counter3), k0 = V.Word(key0), k1 = V.Word(key1);
            V e = V.AddWords(columns, V.Word((uint)V.Count)), f = b, g = c, h = d;
            for (int round = 0; round < Rounds; round++, k0 = V.AddWords(k0, V.Word(KeyStep0)), k1 = V.AddWords(k1, V.Word(KeyStep1)))
            {
                Round(ref a, ref b, ref c, ref d, k0, k1);
                Round(ref e, ref f, ref g, ref h, k0, k1);
            }

            Store(words + i, stride, a, b, c, d);
            Store(words + i + V.Count, stride, e, f, g, h);
        }

        if (i < count)
        {
            V a = columns, b = V.Word(row), c = V.Word(counter2), d = V.Word(counter3);
            for (uint round = 0; round < Rounds; round++)
                Round(ref a, ref b, ref c, ref d, V.Word(key0 + (round * KeyStep0)), V.Word(key1 + (round * KeyStep1)));
            Store(words + i, stride, a, b, c, d);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void Round<V>(ref V a, ref V b, ref V c, ref V d, V k0, V k1)
        where V : unmanaged, ILanes<V, float>
    {
        V firstHigh = V.MultiplyWords(a, Factor0, out V firstLow), secondHigh = V.MultiplyWords(c, Factor1, out V secondLow);
        a = secondHigh ^ b ^ k0;
        c = firstHigh ^ d ^ k1;
        b = secondLow;
        d = firstLow;
    }

    [MethodImpl(Jit.Inline)]
    private static unsafe void Store<V>(float* words, nint stride, V a, V b, V c, V d)
        where V : unmanaged, ILanes<V, float>
    {
        V.Store(words, a);
        V.Store(words + stride, b);
        V.Store(words + (2 * stride), c);
        V.Store(words + (3 * stride), d);
    }
}
