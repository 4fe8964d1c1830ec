using CsCheck;

namespace CovFlow.Tests.Numerics;

public unsafe class LaneMathTests
{
    [Theory]
    [MemberData(nameof(Samples.Widths), MemberType = typeof(Samples))]
    public void Functions_are_within_their_stated_error(int bits) =>
        Gen.Select(Gen.Double[-1, 1], Gen.Int[0, 24]).Select((x, halvings) => (float)Math.ScaleB(86 * x, -halvings)).ForAll(
            x =>
            {
                float[] got = new Functions(x).RunAt(bits).Values;
                float positive = (float)Math.Exp(x), angle = x * (MathF.PI / 172);
                Expect.Close(Math.Exp(x), got[0], 3e-7);
                Expect.Close(MathNet.Numerics.SpecialFunctions.Expm1(x), got[1], 3e-7);
                Expect.Close(Math.Log(positive), got[2], 3e-7);
                Assert.Equal(Math.Sin(angle), got[3], 2e-7);
                Assert.Equal(Math.Cos(angle), got[4], 2e-7);
                Assert.True(got[5] is >= 0 and < 100);
            },
            cases: 5000);

    private sealed class Functions(float x) : ILaneWork<float>
    {
        public float[] Values { get; private set; } = [];

        void ILaneWork<float>.Run<V>(int item, Worker worker)
        {
            V sine = LaneMath<V>.SinCos(V.Of(x * (MathF.PI / 172)), out V cosine);
            V[] results =
            [
                LaneMath<V>.Exp(V.Of(x)),
                LaneMath<V>.ExpM1(V.Of(x)),
                LaneMath<V>.Log(V.Of(Math.Exp(x))),
                sine,
                cosine,
                LaneMath<V>.Wrap(V.Of(x), V.Of(100)),
            ];
            Values = [.. results.Select(result => *(float*)&result)];
        }
    }
}
