namespace CovFlow.Tests.Models;

public sealed class HalofitTests : IDisposable
{
    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData("0", 0, "0")]
    [InlineData("0.25", 0.25, "0.25")]
    [InlineData("1", 1, "1")]
    [InlineData("0", 1, "1")]
    public void It_is_within_half_a_per_cent_of_CLASS(string from, double redshift, string to)
    {
        var blueprint = new Blueprint(WithHalofit($"class_linear_z{from}.dat") with { Redshift = redshift });
        AssertAsClass($"class_halofit_z{to}.dat", blueprint.Mock.Matter.Input.Spectrum);
        Assert.DoesNotContain(
            blueprint.Messages, message => message.IsWarning && message.Text.Contains("linear", StringComparison.Ordinal));
    }

    [Fact]
    public void Bias_and_smoothing_come_after_it_and_the_linear_spectrum_has_neither()
    {
        CampaignSettings plain = WithHalofit();
        InputSpectrum matter = InputOf(plain), biased = InputOf(plain with { Spectrum = plain.Spectrum with { Bias = 2, Smoothing = 3 } });
        Expect.Close(4 * Math.Exp(-2.25) * At(matter.Spectrum, 0.5), At(biased.Spectrum, 0.5), 1e-12);
        InputSpectrum table = InputOf(plain with { Spectrum = plain.Spectrum with { Nonlinear = NonlinearModel.None } });
        Expect.Close(At(table.Spectrum, 0.5), biased.Linear!.At(0.5), 1e-12);
        Assert.Null(table.Linear);
    }

    [Fact]
    public void A_power_law_has_the_scale_and_index_of_the_closed_form()
    {
        // For P = A/k², σ² = A/(4π^(3/2) R).
        Halofit fit = Halofit.Of(new PowerLaw(50, -2), new CosmologySettings().ToModel(), 0)!;
        Expect.Close(4 * Math.Pow(Math.PI, 1.5) / 50, fit.Scale, 1e-6);
        Expect.Close(-2, fit.Index, 1e-6);
    }

    [Fact]
    public void A_spectrum_with_no_nonlinear_scale_stays_linear()
    {
        var blueprint = new Blueprint(WithHalofit() with { Redshift = 100 });
        InputSpectrum input = blueprint.Mock.Matter.Input;
        Expect.Close(input.Linear!.At(1), At(input.Spectrum, 1), 1e-12);
        Expect.Message(blueprint.Messages, "stays linear");
    }

    [Fact]
    public void A_cone_has_it_along_its_length_or_at_its_mean_redshift()
    {
        CampaignSettings settings = WithHalofit().WithObjects();
        var cone = new LightConeSettings { ZMin = 0.1, ZMax = 1.2, Method = ConeMethod.Shell };
        var spectra = new ConeSpectra(SpectrumInput.ReadAlongCone(settings, cone, []), settings.Cosmology.ToModel(), _ => 1);
        AssertAsClass("class_halofit_z0.25.dat", spectra.At(0.25));
        AssertAsClass("class_halofit_z1.dat", spectra.At(1));

        // Near the observer the volume goes as z² dz, whose mean is 3/4 of the depth.
        settings = settings with { Grid = new() { Size = 16, Box = 100 } };
        InputSpectrum one = Assert.Single(SpectrumInput.ReadAlongCone(settings, new LightConeSettings { ZMax = 0.01 }, []));
        Expect.Close(0.0075, one.Redshift, 0.002);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Velocities_are_those_of_the_linear_spectrum(bool inCone)
    {
        CampaignSettings settings =
            WithHalofit().WithObjects() with { Velocities = new(), LightCone = inCone ? new() { ZMax = 0.04 } : null };
        settings = settings with { Spectrum = settings.Spectrum with { Bias = 1.2, Smoothing = 2 } };
        Expect.Close(Rms(settings with { Spectrum = settings.Spectrum with { Nonlinear = NonlinearModel.None } }), Rms(settings), 1e-9);

        static double Rms(CampaignSettings settings)
        {
            using var prepared = new PreparedCampaign(new Blueprint(settings), 1, default);
            return (double)prepared.Figures["coherent_rms"];
        }
    }

    [Fact]
    public void Doubtful_tables_get_a_warning()
    {
        foreach (string table in (string[])["class_halofit_z0.dat", "class_halofit_z1.dat"])
            AssertWarns(WithHalofit(table), "already looks non-linear");
        double[][] columns = Samples.Columns(Samples.Table("class_linear_z0.dat"));
        IEnumerable<string> rows = columns[0].Zip(columns[1]).Where(row => row.First < 0.3)
            .Select(row => FormattableString.Invariant($"{row.First} {row.Second}"));
        AssertWarns(WithHalofit(files.Write("short.dat", string.Join('\n', rows))), "past the non-linear scale");

        static void AssertWarns(CampaignSettings settings, string words) =>
            Expect.Warning(new Blueprint(settings).Messages, words);
    }

    [Fact]
    public void It_is_refused_where_it_has_no_meaning()
    {
        Expect.Refusal(
            () => InputOf(WithHalofit() with { Lagrangian = new() { Scheme = LagrangianScheme.Zeldovich } }), "spectrum.nonlinear");
        Expect.Refusal(() => InputOf(WithHalofit("anisotropic_power.npy")), "halofit", "array");
        var clone = new SpectrumSettings { ClonedField = Samples.Table("density.npy"), Nonlinear = NonlinearModel.Halofit };
        Expect.Refusal(() => InputOf(Samples.Fields(32, 320) with { Spectrum = clone }), "halofit", "clone");
    }

    private static CampaignSettings WithHalofit(string table = "class_linear_z0.dat") =>
        Samples.Fields() with { Spectrum = new() { File = Samples.Table(table), Nonlinear = NonlinearModel.Halofit } };

    private static InputSpectrum InputOf(CampaignSettings settings) => new Blueprint(settings).Mock.Matter.Input;

    private static double At(GridSpectrum spectrum, double k) => ((IsotropicSpectrum)spectrum).Spectrum.At(k);

    private static void AssertAsClass(string table, GridSpectrum spectrum)
    {
        double[][] columns = Samples.Columns(Samples.Table(table));
        foreach (var (k, power) in columns[0].Zip(columns[1]).Where(row => row.First <= 5))
            Expect.Close(power, At(spectrum, k), 0.005, $"k = {k}:");
    }
}
