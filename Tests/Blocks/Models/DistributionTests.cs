using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using static CovFlow.Campaigns.DistributionKind;

namespace CovFlow.Tests.Models;

public class DistributionTests
{
    /// <summary>Each family with its skewness and excess kurtosis, from closed forms, MathNet, or Brown (2013).</summary>
    private static readonly Dictionary<string, (DistributionSettings Settings, double Skewness, double Kurtosis)> Cases = new()
    {
        ["gaussian"] = (new() { Kind = Gaussian }, 0, 0),
        ["uniform"] = (new() { Kind = Uniform }, 0, -1.2),
        ["laplace"] = (new() { Kind = DistributionKind.Laplace }, 0, 3),
        ["log-logistic"] = (new() { Kind = LogLogistic, Shape = 9 }, 1.06005, 4.21503),
        ["chi-squared"] = (new() { Kind = DistributionKind.ChiSquared, Degrees = 3 }, Math.Sqrt(8.0 / 3), 4),
        ["chi-squared 1"] = (new() { Kind = DistributionKind.ChiSquared, Degrees = 1 }, Math.Sqrt(8), 12),
        ["chi"] = (new() { Kind = DistributionKind.Chi, Degrees = 10 }, 0.23743, 0.00852),
        ["rayleigh"] = (new() { Kind = DistributionKind.Rayleigh }, 0.63111, 0.24509),
        ["maxwell"] = (new() { Kind = Maxwell }, 0.48569, 0.10816),
        ["gamma"] = (new() { Kind = DistributionKind.Gamma, Shape = 2.5 }, 2 / Math.Sqrt(2.5), 6 / 2.5),
        ["exponential"] = (new() { Kind = DistributionKind.Exponential }, 2, 6),
        ["erlang"] = (new() { Kind = DistributionKind.Erlang, Shape = 4 }, 1, 1.5),
        ["weibull"] = FromRawMoments(new() { Kind = DistributionKind.Weibull, Shape = 1.5 }, n => SpecialFunctions.Gamma(1 + (n / 1.5))),
        ["nakagami"] = FromRawMoments(
            new() { Kind = Nakagami, Shape = 0.8 }, n => SpecialFunctions.Gamma(0.8 + (n / 2.0)) / SpecialFunctions.Gamma(0.8)),
        ["generalised gamma"] = FromRawMoments(new() { Kind = GeneralisedGamma, Shape = 2, Power = 3 },
            n => SpecialFunctions.Gamma((2 + n) / 3.0) / SpecialFunctions.Gamma(2 / 3.0)),
        ["generalised error"] = FromRawMoments(new() { Kind = GeneralisedError, Shape = 4 }, n => n % 2 == 1
            ? 0
            : SpecialFunctions.Gamma((n + 1) / 4.0) / SpecialFunctions.Gamma(0.25)),
        ["skew-normal"] = SkewNormalCase(-3),
        ["planck"] = FromRawMoments(new() { Kind = Planck },
            n => SpecialFunctions.Gamma(4 + n) * SpecialFunctions.GeneralHarmonic(100_000, 4 + n) * 15 / Math.Pow(Math.PI, 4)),
        ["lognormal"] = (new() { Kind = Lognormal, Shape = 0.5 }, 1.75019, 5.89845),
        ["delegate"] = (new() { Custom = CustomDistribution.FromQuantile(Math.Sqrt) }, -2 * Math.Sqrt(2) / 5, -0.6),
        ["density delegate"] = (new() { Custom = CustomDistribution.FromDensity(x => 1 - Math.Abs(x), -1, 1) }, 0, -0.6),
        ["Brown's Eq. 20"] = FromRawMoments(
            new() { Kind = Table, File = Samples.Table("brown_pdf.txt") },
            n => 0.50854615 * SpecialFunctions.Factorial(n + 2) * (1 + System.Numerics.Complex.Pow(new(1, -Math.PI), -n - 3).Imaginary)),
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    public static IEnumerable<object[]> NamesAndIndices =>
        from name in Cases.Keys from index in (double[])[0, -2.9] select (object[])[name, index];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_familys_table_has_its_analytic_moments(string name)
    {
        var (settings, skewness, kurtosis) = Cases[name];
        Moments moments = DistributionInput.Read(PowerLaw(settings, 0), []).WithVariance(2).Moments;
        double tolerance = settings.Kind == Table ? 2e-4 : 5e-5;
        Assert.Equal(2, moments.Variance, 1e-9);
        Assert.Equal(skewness, moments.Skewness, tolerance);
        Assert.Equal(kurtosis, moments.ExcessKurtosis, 4 * tolerance * Math.Max(1, kurtosis / 4));
    }

    [Theory]
    [MemberData(nameof(NamesAndIndices))]
    [Trait("Category", "Long")]
    public async Task Fields_have_the_familys_pooled_moments_and_the_target_spectrum(string name, double index)
    {
        var (distribution, skewness, kurtosis) = Cases[name];
        List<double[]> boxes = [];
        CampaignSettings settings = PowerLaw(distribution, index);
        CampaignOutcome outcome = await new Campaign(settings)
            .RunAsync(new RunOptions { Sinks = [new ActionSink(result => boxes.Add(result.Values[OnePoint.Key].ToArray()))] });
        using var prepared = new PreparedCampaign(new Blueprint(settings), 2, default);
        double variance = (double)prepared.Figures["cell_variance"];

        // Moments about 0 in units of the ensemble's σ are linear in the cells, so their mean over boxes is the pooled one.
        double[][] raw = [.. boxes.Select(box => RawMoments(box[0] / Math.Sqrt(variance), box[1] / variance, box[2], box[3]))];
        Expect.Mean(1, [.. raw.Select(moments => moments[0])], "Variance");
        Expect.Mean(skewness, [.. raw.Select(moments => moments[1])], "Skewness");
        Expect.Mean(kurtosis + 3, [.. raw.Select(moments => moments[2])], "Kurtosis");
        Expect.MeanAsExpected(outcome, FieldPower.Key);
        Expect.Close([.. prepared.Layouts[0].Prediction("table").Select(power => power * (double)prepared.Figures["rescale"])],
            outcome.Expected[FieldPower.Key], 1e-3);

        static double[] RawMoments(double m, double v, double skew, double excess) =>
        [
            v + (m * m),
            (skew * Math.Pow(v, 1.5)) + (3 * m * v) + (m * m * m),
            ((excess + 3) * v * v) + (4 * m * skew * Math.Pow(v, 1.5)) + (6 * m * m * v) + Math.Pow(m, 4),
        ];
    }

    [Theory]
    [InlineData(-7.5)]
    [InlineData(-4)]
    [InlineData(0.3)]
    [InlineData(7.5)]
    public void Quantiles_are_accurate_far_into_the_tails(double deviate)
    {
        double below = Normal.CDF(0, 1, deviate), above = Normal.CDF(0, 1, -deviate);
        Expect.Close(deviate < 0 ? -SpecialFunctions.Log1p(-below) : -Math.Log(above), Shapes.GeneralisedGamma(1, 1).At(deviate), 1e-5);
        Expect.Close(Math.Abs(deviate) / Math.Sqrt(2), Math.Abs(Shapes.GeneralisedError(2).At(deviate)), 1e-5);
    }

    [Theory]
    [MemberData(nameof(Samples.Widths), MemberType = typeof(Samples))]
    public void The_kernel_is_the_table(int bits)
    {
        var map = (TabulatedMap)new ScaledDistribution(Shapes.LogLogistic(5)).WithVariance(4);
        using var bench = new Stages.Bench(new Box(18, 1), bits);
        Realisation realisation = bench.Start(Gaussian);
        new QuantileTransform(map).Apply(realisation.Field, bench.Team);
        foreach (var (x, y, z) in Samples.Cube(18))
            Assert.Equal(map.At(Gaussian(x, y, z) / 2), realisation.Field[x, y, z], 2e-6 * (1 + Math.Abs(map.At(Gaussian(x, y, z) / 2))));

        static double Gaussian(int x, int y, int z) => (float)((((((x * 18) + y) * 18) + z) / 160.0) - 18);
    }

    [Theory]
    [InlineData(0.05, null)]
    [InlineData(0.2, 0.3)]
    public void The_Edgeworth_lognormal_has_the_variance_and_the_log_moments_asked_for(double skewness, double? kurtosis)
    {
        var map = (TabulatedMap)DensityDistribution.Exponential(Shapes.Edgeworth(skewness, kurtosis)).WithVariance(0.7);
        Assert.Equal((0, 0.7), (Math.Round(map.Table.Mean, 9), Math.Round(map.Moments.Variance, 7)));
        Moments logarithm = map.Table.Select(delta => Math.Log(1 + delta)).Moments;
        Assert.Equal(skewness, logarithm.Skewness, 1e-3);
        Assert.Equal(kurtosis ?? 0, logarithm.ExcessKurtosis, 1e-3);
    }

    [Fact]
    public void The_Mehler_series_has_the_closed_forms_of_the_uniform_and_the_lognormal_and_inverts_them()
    {
        MehlerSeries uniform = new(Shapes.Uniform()), lognormal = new(Shapes.Lognormal(1));
        foreach (double rho in (double[])[-0.999, -0.4, -1e-9, 1e-5, 0.0004, 0.37, 0.999])
        {
            Expect.Close(6 / Math.PI * Math.Asin(rho / 2), uniform.Map(rho), 1e-6);
            Expect.Close(SpecialFunctions.Expm1(rho) / (Math.E - 1), lognormal.Map(rho), 1e-6);
            Expect.Close(rho, lognormal.Invert(lognormal.Map(rho)), 1e-9);
        }

        LocalMap exact = new ExponentialMap(1), tabulated = new ScaledDistribution(Shapes.Lognormal(1)).WithVariance(Math.E - 1);
        Expect.Close([.. Enumerable.Range(1, 6).Select(exact.Hermite)], [.. Enumerable.Range(1, 6).Select(tabulated.Hermite)], 1e-5);
    }

    [Fact]
    public async Task Objects_from_a_field_below_minus_one_need_clipping_and_then_have_the_tables_spectrum()
    {
        CampaignSettings settings = Samples.Fields(16, 300, 1500).WithObjects() with
        {
            Spectrum = new() { File = Samples.Table() },
            Distribution = new() { Kind = DistributionKind.Laplace },
        };
        await Expect.RefusalAsync(() => settings.RunAsync(), "catalogue.clip");
        settings = settings with { Catalogue = settings.Catalogue! with { Clip = true } };
        Expect.WithinErrors(settings.Layouts()[0].Prediction("table"), (await settings.RunAsync()).Estimates[CataloguePower.Key]);
    }

    [Fact]
    public void Missing_stray_and_impossible_parameters_are_refused()
    {
        Expect.Refusal(() => Check(new() { Kind = DistributionKind.Chi }), "needs distribution.degrees");
        Expect.Refusal(() => Check(new() { Kind = Uniform, Shape = 2 }), "distribution.shape has no meaning");
        Expect.Refusal(() => Check(new() { Kind = LogLogistic, Shape = 2 }), "out of range");
        Expect.Refusal(() => Check(new() { Kind = DistributionKind.Erlang, Shape = 2.5 }), "whole number");
        Expect.Refusal(() => CustomDistribution.FromQuantile(p => -p), "never fall");

        static Campaign Check(DistributionSettings settings) => new(PowerLaw(settings, 0));
    }

    private static CampaignSettings PowerLaw(DistributionSettings distribution, double index) => new()
    {
        Realisations = 100,
        Statistics = [FieldPower.Key, OnePoint.Key],
        Grid = new() { Size = 64, Box = 64 },
        Spectrum = new() { PowerLaw = new() { Amplitude = 1, Index = index, Cutoff = true } },
        Distribution = distribution,
        FieldPower = new() { Trispectrum = false },
    };

    private static (DistributionSettings, double, double) FromRawMoments(DistributionSettings settings, Func<int, double> raw)
    {
        double m = raw(1), variance = raw(2) - (m * m), third = raw(3) - (3 * m * variance) - (m * m * m);
        return (settings, third / Math.Pow(variance, 1.5),
            ((raw(4) - (4 * m * third) - (6 * m * m * variance) - Math.Pow(m, 4)) / (variance * variance)) - 3);
    }

    private static (DistributionSettings, double, double) SkewNormalCase(double alpha)
    {
        double mean = alpha * Math.Sqrt(2 / (Math.PI * (1 + (alpha * alpha)))), ratio = mean / Math.Sqrt(1 - (mean * mean));
        return (new() { Kind = SkewNormal, Shape = alpha }, (4 - Math.PI) / 2 * Math.Pow(ratio, 3), 2 * (Math.PI - 3) * Math.Pow(ratio, 4));
    }
}
