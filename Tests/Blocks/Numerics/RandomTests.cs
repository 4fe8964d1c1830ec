using CsCheck;
using MathNet.Numerics.Distributions;

namespace CovFlow.Tests.Numerics;

public unsafe class RandomTests
{
    public static IEnumerable<object[]> MeansAndWidths =>
        from mean in (double[])[1e-3, 0.3, 1, 7.5, 23.9, 24, 300, 2e5] from bits in (int[])[128, 256, 512] select (object[])[mean, bits];

    /// <summary>The known answers published with Philox (Salmon et al. 2011): zeros, and the digits of π.</summary>
    [Fact]
    public void Philox_gives_the_known_answers()
    {
        Assert.Equal((0x6627E8D5u, 0xE169C58Du, 0xBC57AC4Cu, 0x9B00DBD8u), new RandomStream(0, 0, 0).At(0, 0));
        Assert.Equal((0xD16CFE09u, 0x94FDCCEBu, 0x5001E420u, 0x24126EA1u),
            new RandomStream(0x299F31D0A4093822, 0x03707313198A2E, 0x44).At(0x243F6A88, 0x85A308D3));
    }

    [Theory]
    [MemberData(nameof(Samples.Widths), MemberType = typeof(Samples))]
    public void Lanes_give_the_scalar_words(int bits) => Gen.Select(Gen.ULong, Gen.UInt, Gen.UInt, Gen.Int[1, 70]).ForAll(
        drawn => Assert.True(new Words(new RandomStream(drawn.Item1, 5, 3), drawn.Item2, drawn.Item3, drawn.Item4).RunAt(bits).Agree),
        cases: 100);

    [Theory]
    [MemberData(nameof(Samples.Widths), MemberType = typeof(Samples))]
    public void Normals_are_normal_and_independent(int bits)
    {
        float[] values = new Normals().RunAt(bits).Values;
        int half = values.Length / 2;
        AssertDistributed(values.Select(value => Normal.CDF(0, 1, value)));
        Expect.Mean(3, [.. values.Select(value => Math.Pow(value, 4))]);
        Expect.Mean(0, [.. Enumerable.Range(0, half).Select(i => (double)values[i] * values[half + i])]);
        Expect.Mean(1, [.. Enumerable.Range(0, half).Select(i => Math.Pow(values[i] * values[half + i], 2))]);
    }

    [Theory]
    [MemberData(nameof(MeansAndWidths))]
    public void Counts_are_Poisson(double mean, int bits)
    {
        Counts counts = new Counts((float)mean).RunAt(bits);
        Assert.Equal(counts.Values.Sum(count => (long)count), counts.Total);
        Expect.WithinErrors(mean, counts.Values.Average(), Math.Sqrt(mean / counts.Values.Count));

        // A uniform draw within each step of the true CDF is uniform overall.
        var random = new Random(1);
        var below = counts.Values.Distinct()
            .ToDictionary(k => k, k => k == 0 ? 0 : MathNet.Numerics.SpecialFunctions.GammaUpperRegularized(k, mean));
        AssertDistributed(counts.Values.Select(k => below[k] + (random.NextDouble() * Poisson.PMF(mean, k))));
    }

    [Fact]
    public void A_negative_mean_gives_no_objects_and_an_infinite_one_is_a_fault()
    {
        Assert.Equal(0, new Counts(-3).RunAt(256).Total);
        Assert.Throws<NotFiniteNumberException>(() => new Counts(float.PositiveInfinity).RunAt(256));
        Assert.Throws<NotFiniteNumberException>(() => new Counts(float.NaN).RunAt(256));
    }

    /// <summary>χ² of 100 equal bins of values that should be uniform.</summary>
    private static void AssertDistributed(IEnumerable<double> uniforms)
    {
        int[] bins = new int[100];
        foreach (double value in uniforms)
            bins[Math.Min(99, (int)(100 * value))]++;
        double each = bins.Average();
        Expect.WithinErrors(99, bins.Sum(count => (count - each) * (count - each) / each), Math.Sqrt(2 * 99), "χ²");
    }

    private sealed class Words(RandomStream stream, uint first, uint row, int count) : ILaneWork<float>
    {
        public bool Agree { get; private set; }

        void ILaneWork<float>.Run<V>(int item, Worker worker)
        {
            uint* words = stackalloc uint[4 * 80];
            stream.Fill<V>(first, row, count, (float*)words, 80);
            Agree = Enumerable.Range(0, count)
                .All(i => stream.At(first + (uint)i, row) == (words[i], words[80 + i], words[160 + i], words[240 + i]));
        }
    }

    private sealed class Normals : ILaneWork<float>
    {
        private const int Pairs = 1 << 18;

        public float[] Values { get; private set; } = [];

        void ILaneWork<float>.Run<V>(int item, Worker worker)
        {
            using var scratch = worker.Scratch();
            float* words = scratch.Take<float>(4 * Pairs);
            new RandomStream(1, 0, 0).Fill<V>(0, 0, Pairs, words, Pairs);
            for (int i = 0; i < Pairs; i += V.Count)
            {
                V.Store(words + i, Deviates<V>.Normals(V.Load(words + i), V.Load(words + Pairs + i), out V other));
                V.Store(words + Pairs + i, other);
            }

            Values = new Span<float>(words, 2 * Pairs).ToArray();
        }
    }

    private sealed class Counts(float mean) : ILaneWork<float>
    {
        private const int Length = 1001;

        public List<int> Values { get; } = [];

        public long Total { get; private set; }

        void ILaneWork<float>.Run<V>(int item, Worker worker)
        {
            float* means = stackalloc float[1024], words = stackalloc float[4 * 1024];
            for (uint row = 0; row < 300; row++)
            {
                new Span<float>(means, 1024).Fill(mean);
                new RandomStream(1, 0, 1).Fill<V>(0, row, Length, words, 1024);
                Total += PoissonSampler.Sample<V>(means, Length, words, new RandomStream(1, 0, 2), row);
                Values.AddRange(new Span<int>(means, Length));
            }
        }
    }
}
