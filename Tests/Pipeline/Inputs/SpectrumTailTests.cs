using CsCheck;
using static CovFlow.Tests.Inputs.SampleSpectrum;

namespace CovFlow.Tests.Inputs;

public sealed class SpectrumTailTests
{
    [Fact]
    public void A_smooth_table_keeps_the_slope_of_its_last_rows_wherever_it_is_cut()
    {
        double[][] table = Samples.Columns(Samples.Table("class_halofit_z0.dat"));
        Gen.Select(Gen.Int[40, table[0].Length], Gen.Int[1, 3], SeededProperty.OneOf(0.0, 0.0, 1.0, 3.0)).ForAll(
            drawn =>
            {
                var (count, stride, radius) = drawn;
                int[] rows = [.. Enumerable.Range(0, count).Where(i => i % stride == 0 && table[0][i] * radius < 10)];
                double[] k = [.. rows.Select(i => table[0][i])];
                double[] power = [.. rows.Select(i => table[1][i] * Math.Exp(-Math.Pow(table[0][i] * radius, 2)))];
                List<CampaignMessage> messages = [];
                Assert.Equal(new TabulatedSpectrum(k, power).HighSlope, new SpectrumTail(k, power).ToSpectrum("pk", messages).HighSlope);
                Assert.Empty(messages);
            },
            cases: 1000);
    }

    [Fact]
    public void No_stray_last_row_steers_sigma8() => Gen.Select(Gen.Double[1.0005, 1.25], Gen.Double[0.2, 5]).ForAll(
        drawn =>
        {
            double[] k = [.. K, K[^1] * drawn.Item1], power = [.. K.Select(Power), Power(k[^1]) * drawn.Item2];
            Expect.Close(new TabulatedSpectrum(K, power[..^1]).Sigma(8), new SpectrumTail(k, power).ToSpectrum("pk", []).Sigma(8), 1e-4);
        },
        cases: 100);

    [Fact]
    public void Aliased_power_is_not_continued_upwards()
    {
        double[] k = [.. Enumerable.Range(1, 800).Select(i => 0.007 * i)];
        double[] power = [.. k.Select(each => Power(each) + (50 * Math.Pow(each / 5.6, 14)))];
        double clean = new TabulatedSpectrum(k, [.. k.Select(Power)]).Sigma(8);
        double read = new SpectrumTail(k, power).ToSpectrum("pk", []).Sigma(8);

        // With W² = 9/2(kR)⁴ on average, the rise adds 1/13 as much to σ² as a flat continuation does.
        double flat = 4.5 * 50 / (2 * Math.PI * Math.PI * Math.Pow(8, 4) * 5.6);
        Expect.Close(flat * 14 / 13, (read * read) - (clean * clean), 0.05);
    }
}
