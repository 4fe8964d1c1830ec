namespace CovFlow.Tests.Inputs;

public sealed class SpectrumFileTests : IDisposable
{
    private const string Clean = "0.01 1000\n0.1 100\n1 10\n10 1\n";

    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public void A_CLASS_table_gives_its_redshift_and_needs_no_notes()
    {
        SpectrumTable table = SpectrumFile.Read(new() { File = TestFiles.Example("data/class_linear_z1.dat") }, h: 0.67);

        Assert.Equal((251, 1.055628985989e-05, 1.820770129462e+01, 1.0), (table.K.Length, table.K[0], table.Power[0], table.Redshift));
        Assert.Empty(table.Notes);
    }

    [Theory]
    [InlineData("0.01 0.1 1 10\n1000 100 10 1\n", "two rows")]
    [InlineData("-2 3\n-1 2\n0 1\n1 0\n", "log10 k and log10 P")]
    [InlineData("log10(k) P\n-2 1000\n-1 100\n0 10\n1 1\n", "base-10")]
    [InlineData("k lnP\n0.01 6.907755278982137\n0.1 4.605170185988092\n1 2.302585092994046\n10 0\n", "natural")]
    [InlineData("10 1\n1 10\n0.1 100\n0.01 1000\n", "reversed")]
    [InlineData(Clean + "10 1", ":5: the row repeats")]
    [InlineData("0 0\n" + Clean, ":1: the point at k = 0")]
    [InlineData("0.01 1000 5\n0.1 100 5\n1 10 5\n10 1 5\n", "of 3 columns")]
    [InlineData("mu,P(k),k [h/Mpc]\n0,1000,0.01\n0,100,0.1\n0,10,1\n0,1,10\n", "column 3 ('k [h/Mpc]') was read as k")]
    [InlineData("# number of wavenumbers equal to 9\n" + Clean, "cut short")]
    public void What_is_inferred_is_noted(string text, string note)
    {
        SpectrumTable table = Read(text);

        AssertClose([0.01, 0.1, 1, 10], table.K);
        AssertClose([1000, 100, 10, 1], table.Power);
        Assert.Contains(note, Assert.Single(table.Notes));
        Assert.Null(table.Redshift);
    }

    [Theory]
    [InlineData(Clean + "20 -3.1", ":5: P = -3.1 at k = 20. A power spectrum cannot be negative.")]
    [InlineData(Clean + "20 0", ":5: P = 0 at k = 20.")]
    [InlineData(Clean + "20 nan", ":5: P = NaN at k = 20.")]
    [InlineData(Clean + "inf 1", ":5: k = Infinity.")]
    [InlineData("-0.001 5\n" + Clean, ":1: k = -0.001.")]
    [InlineData(Clean + "10 2", ":5: k = 10 is repeated.")]
    [InlineData(Clean + "0.001 1", ":5: k = 0.001 follows 10")]
    [InlineData("1 2 3 4\n1 1 -1 1", ":2, column 3: P = -1 at k = 3.")]
    [InlineData("1 1\n2 1", ": a spectrum needs at least 4 points")]
    [InlineData("1\n2\n3\n4", ":1: there is only one column.")]
    [InlineData("# k [1/Mpc] P\n" + Clean, ": the header has 'k [1/Mpc]', but spectrum.units = \"h/Mpc\".")]
    public void Bad_values_are_refused_with_line_and_value(string text, string expected) =>
        Assert.StartsWith(files.PathOf("pk.dat") + expected, Assert.Throws<InputException>(() => Read(text)).Message);

    [Fact]
    public void Units_and_convention_are_converted()
    {
        SpectrumRequest settings = new() { File = files.Write("pk.dat", Clean) };

        SpectrumTable perMpc = SpectrumFile.Read(settings with { Units = WavenumberUnits.PerMpc }, h: 0.5);
        SpectrumTable covmos = SpectrumFile.Read(settings with { Convention = PowerConvention.Covmos }, h: 0.5);

        Assert.Equal((0.02, 125.0), (perMpc.K[0], perMpc.Power[0]));
        AssertClose([10, 248.05021344239853], [covmos.K[3], covmos.Power[3]]);
    }

    [Fact]
    public void The_redshift_setting_wins_over_the_header_with_a_note()
    {
        SpectrumTable table = SpectrumFile.Read(new() { File = files.Write("pk.dat", "# at redshift z=1\n" + Clean), Redshift = 2 }, h: 1);

        Assert.Equal(2, table.Redshift);
        Assert.Contains("z = 1", Assert.Single(table.Notes));
    }

    [Theory]
    [InlineData(null, 0, 16)]
    [InlineData(1.0, 1, 1)]
    [InlineData(0.25, 0.25, 8)]
    public void A_CosmoSIS_folder_is_interpolated_in_ln_P(double? asked, double redshift, double amplitude)
    {
        SpectrumTable table = SpectrumFile.Read(new() { File = WriteCosmosis(), Redshift = asked }, h: 0.7);

        Assert.Equal(redshift, table.Redshift);
        Assert.Equal([0.1, 0.2, 0.3, 0.4], table.K);
        AssertClose([4 * amplitude, 3 * amplitude, 2 * amplitude, amplitude], table.Power);
    }

    [Fact]
    public void A_CosmoSIS_folder_must_cover_the_redshift_and_agree_in_shape()
    {
        SpectrumRequest settings = new() { File = WriteCosmosis(), Redshift = 2 };
        Assert.Equal("spectrum.redshift", Assert.Throws<InputException>(() => SpectrumFile.Read(settings, h: 1)).Setting);

        files.Write("z.txt", "0\n1\n2\n");
        Assert.EndsWith("3 × 4.", Assert.Throws<InputException>(() => SpectrumFile.Read(settings, h: 1)).Message);
    }

    private static void AssertClose(double[] expected, double[] actual) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a / b - 1) < 1e-13);

    private SpectrumTable Read(string text) => SpectrumFile.Read(new() { File = files.Write("pk.dat", text) }, h: 0.7);

    private string WriteCosmosis()
    {
        files.Write("k_h.txt", "# k_h\n0.1\n0.2\n0.3\n0.4\n");
        files.Write("z.txt", "# z\n0\n1\n");
        files.Write("p_k.txt", "# p_k\n64 48 32 16\n4 3 2 1\n");
        return files.Folder;
    }
}
