using CsCheck;
using static CovFlow.Tests.Inputs.SampleSpectrum;

namespace CovFlow.Tests.Inputs;

public sealed class SpectrumHeaderTests : IDisposable
{
    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData("pk-numbered-header.txt", null, 0.80)]
    [InlineData("pk-several-redshifts.txt", 0.0, 0.80)]
    [InlineData("pk-several-redshifts.txt", null, 0.80)]
    [InlineData("sigma8-from-noisy-tail.txt", null, 0.80)]
    [InlineData("cosmosis-one-redshift", null, 0.80)]
    [InlineData("cosmosis-order", null, 0.83)]
    public void Each_layout_gives_the_sigma8_that_it_was_made_with(string name, double? redshift, double sigma8)
    {
        var request = new SpectrumRequest { File = Case(name), Redshift = redshift };
        var box = new GridSettings { Size = 32, Box = 1000 }.ToModel();
        Assert.Equal(sigma8, SpectrumCoverage.Read(request, 0.67, box, box.Nyquist, "spectrum.file", []).Spectrum.Sigma(8), 0.005);
    }

    [Theory]
    [InlineData("pk-header-Tk.txt")]
    [InlineData("pk-transfer-function.txt")]
    public void A_transfer_function_is_refused(string name) =>
        Expect.Refusal(() => SpectrumFile.Read(new() { File = Case(name) }, 0.67), "transfer function");

    [Theory]
    [InlineData("# k Delta^2(k)", "k delta2")]
    [InlineData("k,Δ²", "k,delta2")]
    [InlineData("# k  k^3 P(k) / 2pi^2", "k delta2")]
    [InlineData("# log10 k log10 Delta2", "logk logdelta2")]
    [InlineData("# k k*P(k)", "k kp")]
    [InlineData("# kP0 k", "kp k")]
    [InlineData("# k [h/kpc] P [(kpc/h)^3]", "k/1000 p*1e9")]
    [InlineData("# k P\n# [h/kpc] [(kpc/h)^3]", "k/1000 p*1e9")]
    [InlineData("# Column 1: modes\n# Column 2: P(k)\n# Column 3: k", "n p k")]
    [InlineData("# Columns: k_min k_max Nmodes P_2 P_0", "low high n k p")]
    [InlineData("# k modes mean error", "k n p n")]
    [InlineData("# k power modes\n# shotnoise = 100", "k noisy n")]
    [InlineData("# redshifts: 1, 0", "k n p")]
    [InlineData("# k 1.0 0.0", "k n p")]
    [InlineData("# k/h z=0.5 z=0", "k n p")]
    [InlineData("# k P(z = 1) P(z = 0)", "k n p")]
    public void What_a_header_says_is_undone(string header, string row)
    {
        SpectrumTable table = Read(header, row);
        Expect.Close(K, table.K, 1e-12);
        Expect.Close([.. K.Select(Power)], table.Power, 1e-10);
        Assert.True(table.IsCorrected);
    }

    [Theory]
    [InlineData("# linear spectrum", "k p")]
    [InlineData("# Redshift: 0.0", "k p")]
    [InlineData("# kmin 0.001", "k p")]
    [InlineData("# sigma8=0.8 z=0", "k p")]
    [InlineData("# k sigma_P P_shot Pk", "k n n p")]
    [InlineData("# CDM spectrum", "k p")]
    [InlineData("# Linear matter power", "k p n")]
    [InlineData("# k halofit linear", "k p n")]
    [InlineData("# P(k) from the transfer function of Eisenstein and Hu", "k p")]
    [InlineData("# sigma8 = 0.8 at z = 1, z_reio = 7, k_pivot = 0.05 1/Mpc", "k p")]
    [InlineData("# in Mpc/h Units\n# D1 = 0.5\n# k P N P(z=0)", "k p n n")]
    [InlineData("# k/h z=0 z=1", "k p n")]
    public void A_table_that_was_read_rightly_is_no_correction(string header, string row)
    {
        SpectrumTable table = Read(header, row);
        Assert.Equal(K.Select(Power), table.Power);
        Assert.False(table.IsCorrected);
    }

    [Theory]
    [InlineData("# k [h/Mpc] P [Mpc^3]", "k p", "only one of them with h")]
    [InlineData("# k P [Mpc^3]", "k p", "spectrum.units")]
    [InlineData("# k in 1/Mpc, and the power", "k p", "spectrum.units")]
    [InlineData("# units: 1/Mpc, Mpc^3", "k p", "spectrum.units")]
    [InlineData("# k T^2(k)", "k p", "transfer function")]
    [InlineData("# k P/Pnw", "k p", "no column is P(k)")]
    [InlineData("# r xi", "k p", "no column is k")]
    [InlineData("# k P2 P4", "k p p", "no column is P(k)")]
    [InlineData("# 1:k (h/Mpc) 2:d_g 3:d_b", "k p p", "transfer function")]
    [InlineData("# The dimensionless power spectrum", "k p", "may not be P(k)")]
    [InlineData("", "k low high p", "another wavenumber")]
    public void A_reading_that_is_ruled_out_is_refused(string header, string row, string cause) =>
        Expect.Refusal(() => Read(header, row), cause);

    [Fact]
    public void Columns_are_found_in_any_order_case_and_numbering() =>
        Gen.Select(Gen.Shuffle((int[])[0, 1, 2, 3, 4]), Gen.Int[0, 2], Gen.Bool, SeededProperty.OneOf("# ", "% ", "")).ForAll(
            drawn =>
            {
                var (order, numbering, isUpper, mark) = drawn;
                string[] names = ["kavg", "kmin", "nmod", "P_0", "P_2"], cells = ["k", "low", "n", "p", "kp"];
                IEnumerable<string> header = order.Select((i, place) =>
                    numbering switch { 0 => names[i], 1 => $"{names[i]}({place + 1})", _ => $"{place + 1}:{names[i]}" });
                string line = mark + string.Join(' ', header);
                SpectrumTable table = Read(isUpper ? line.ToUpperInvariant() : line, string.Join(' ', order.Select(i => cells[i])));
                Assert.Equal(K, table.K);
                Assert.Equal(K.Select(Power), table.Power);
            },
            cases: 100);

    [Fact]
    public void Any_header_is_read_or_refused_and_never_crashes()
    {
        string[] words = ["k", "P", "z", "=", "1", "0.5", "(", ")", "log", "^", "_", " ", " ", "ell", "a=", "Mpc", "/h", "modes", "n",
            "min", "max", "pdf", ","];
        SeededProperty.OneOf(words).Array[1, 12].ForAll(
            drawn =>
            {
                string path = Write("# " + string.Concat(drawn), "k p n");
                Assert.True(Record.Exception(() => SpectrumFile.Read(new() { File = path }, 1)) is null or InputException);
                Assert.True(Record.Exception(() => RedshiftTables.ReadCounts(path, null, null, false, [])) is null or InputException);
                Assert.True(Record.Exception(() => DistributionFile.Read(path, null, null, [])) is null or InputException);
            },
            cases: 500);
    }

    [Fact]
    public void Blocks_of_rows_are_picked_by_redshift_and_multipole()
    {
        IEnumerable<string> rows =
            from z in (int[])[2, 0] from ell in (int[])[0, 2] from k in K select $"{z} {ell} {k} {Power(k) / (1 + z + ell)}";
        string path = files.Write("pk.txt", "z ell k P\n" + string.Join('\n', rows));
        Expect.Close(Power(K[0]) / 3, SpectrumFile.Read(new() { File = path, PreferredRedshift = 2 }, 1).Power[0], 1e-12);
        Expect.Close(Power(K[0]) / Math.Sqrt(3), SpectrumFile.Read(new() { File = path, Redshift = 1 }, 1).Power[0], 1e-12);
    }

    [Fact]
    public void A_chosen_column_brings_its_redshift()
    {
        string file = Case("pk-several-redshifts.txt");
        CampaignSettings settings = CampaignFile.Load(
            files.Write("c.toml", $"[grid]\nsize = 16\nbox = 400\n[spectrum]\nfile = '{file}'\ncolumn = 3\n"), []).Settings;
        Assert.Equal(1, SpectrumInput.Read(settings, []).SourceRedshift);
        Assert.Equal(248.474, SpectrumFile.Read(new() { File = file, Column = "P(z=2)" }, 1).Power[0]);
    }

    [Fact]
    public void A_stated_redshift_is_not_grown_twice_and_an_assumed_one_is_said()
    {
        Blueprint At(string name) =>
            new(Samples.Fields() with { Redshift = 1, Spectrum = new() { File = Case(name) }, Cosmology = new() { Sigma8 = 0.6 } });
        (Blueprint stated, Blueprint assumed) = (At("pk-redshift-scaled-twice.txt"), At("sigma8-ignored-with-table.txt"));
        Assert.Equal((1, 0), (stated.Mock.Matter.Input.SourceRedshift, assumed.Mock.Matter.Input.SourceRedshift));
        Assert.Contains("revision.spectrum_table", stated.Identity.Physics.Keys);
        Assert.DoesNotContain("revision.spectrum_table", assumed.Identity.Physics.Keys);
        Assert.Contains(
            assumed.Messages, said => said.IsWarning && said.Text.Contains("D² = 0.366") && said.Text.Contains("σ8 goes from 0."));
        Expect.Warning(assumed.Messages, "cosmology.sigma_8 is not used");
    }

    [Fact]
    public void An_implausible_sigma8_is_warned_of()
    {
        List<CampaignMessage> messages = [];
        SpectrumInput.Read(
            Samples.Fields() with { Spectrum = new() { File = Samples.Table(), Convention = PowerConvention.Covmos } }, messages);
        Expect.Warning(messages, "implausible");
    }

    private static string Case(string name) => TestFiles.Data(Path.Combine("inputs", name));

    private static double Cell(string name, double k) => name switch
    {
        "k" => k,
        "low" => 0.9 * k,
        "high" => 1.1 * k,
        "logk" => Math.Log10(k),
        "k/1000" => k / 1000,
        "p" => Power(k),
        "noisy" => Power(k) + 100,
        "p*1e9" => 1e9 * Power(k),
        "kp" => k * Power(k),
        "delta2" => k * k * k * Power(k) / (2 * Math.PI * Math.PI),
        "logdelta2" => Math.Log10(Cell("delta2", k)),
        _ => 7,
    };

    private string Write(string header, string row)
    {
        char delimiter = row.Contains(',') ? ',' : ' ';
        IEnumerable<string> lines = K.Select(k => string.Join(delimiter, row.Split(delimiter).Select(name => Cell(name, k))));
        return files.Write("pk.txt", string.Join('\n', lines.Prepend(header)));
    }

    private SpectrumTable Read(string header, string row) => SpectrumFile.Read(new() { File = Write(header, row) }, h: 0.7);
}
