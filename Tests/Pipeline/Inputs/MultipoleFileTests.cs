using CsCheck;
using static System.FormattableString;

namespace CovFlow.Tests.Inputs;

public sealed class MultipoleFileTests : IDisposable
{
    private readonly TestFiles files = new();
    private readonly List<CampaignMessage> messages = [];

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData("0.125 800 400\n0.25 200 -40\n", false)]
    [InlineData("# my own data\n0.25 200 -40\n0.125 800 400\n", false)]
    [InlineData("# Columns: k P2 P0\n0.125 400 800\n0.25 -40 200\n", false)]
    [InlineData("k [h/Mpc];k*P0;k*P2\n0,125;100,0;50\n0,25;50;-10\n", false)]
    [InlineData("# k modes P0 P2\n0.125 6 800 400\n0.25 18 200 -40\n", true)]
    [InlineData("# Shot noise: 315.1 , normalisation: 2\n# kcen(1) kmin(2) kmax(3) kavg(4) nmod(5) P_0(6) P_2(7) P_4(8)\n"
        + "0.1 0.05 0.15 0.125 6 800 400 1\n0.2 0.15 0.25 0.25 18 200 -40 1\n", true)]
    [InlineData("# los = [0 0 1]\n# shotnoise = 1.0e+02\n# nmodes kmid kavg P0(k) P2(k)\n0 0.01 nan nan+nanj nan+nanj\n"
        + "6 0.1 0.125 8.0e+02+0.0e+00j 4.0e+02-1.0e-13j\n18 0.2 0.25 2.0e+02+0.0e+00j -4.0e+01+0.0e+00j\n", true)]
    [InlineData("# k power_0.real power_0.imag power_2.real power_2.imag modes\n0.125 900 0 400 0 6\n0.25 300 0 -40 0 18\n"
        + "# metadata 1\n# shotnoise 100.0 float64\n", true)]
    [InlineData("""
        {"poles": {"data": {"__dtype__": [["k", "<f8"], ["power_0", "<c16"], ["power_2", "<c16"], ["modes", "<i8"]], "__shape__": [3],
        "__data__": [[NaN, {"__complex__": [NaN, NaN]}, {"__complex__": [NaN, NaN]}, 0],
        [0.125, {"__complex__": [900.0, 0.0]}, {"__complex__": [400.0, 0.0]}, 6],
        [0.25, {"__complex__": [300.0, 0.0]}, {"__complex__": [-40.0, 0.0]}, 18]]}}, "attrs": {"shotnoise": 100.0}}
        """, true)]
    [InlineData("# multipoles, from 1 realisation. error is\n# k modes ell mean error expected\n0.125 6 0 800 nan nan\n"
        + "0.25 18 0 200 nan nan\n0.125 6 2 400 nan nan\n0.25 18 2 -40 nan nan\n0.125 6 4 1 nan nan\n0.25 18 4 1 nan nan\n", true)]
    public void Every_format_gives_the_same_multipoles(string text, bool hasModes)
    {
        MeasuredMultipoles read = Read(text);
        Assert.Equal([0.125, 0.25], read.K);
        Assert.Equal([800, 200], read.Monopole);
        Assert.Equal([400, -40], read.Quadrupole!);
        Assert.Equal(hasModes ? [6, 18] : null, read.Modes);
        Assert.Null(read.MonopoleError);
        Assert.DoesNotContain(messages, message => message.IsWarning);
    }

    [Theory]
    [InlineData("k P0 err P2 err\n0.5 8 2 4 3\n")]
    [InlineData("k P0 P2 sigma_P2 P0_err\n0.5 8 4 3 2\n")]
    [InlineData("k kP0 kP2 sigma0 var_P2\n0.5 4 2 1 9\n")]
    public void Errors_go_with_their_multipole(string text)
    {
        MeasuredMultipoles read = Read(text);
        Assert.Equal((8, 4, 2, 3), (read.Monopole[0], read.Quadrupole![0], read.MonopoleError![0], read.QuadrupoleError![0]));
    }

    [Theory]
    [InlineData("ELG", 0, 30)]
    [InlineData("other", 0, 10)]
    public void A_tracer_is_found_by_name_or_else_by_place(string name, int index, double power)
    {
        string path = files.Write("summary.txt", "# catalogue_power, from 50 realisations.\n"
            + "# tracer_a and tracer_b number the tracers: 0 is LRG, 1 is ELG.\n"
            + "# k modes tracer_a tracer_b mean error\n0.1 6 0 0 10 1\n0.1 6 0 1 20 2\n0.1 6 1 1 30 3\n");
        MeasuredMultipoles read = MultipoleFile.Read(Path.GetDirectoryName(path)!, messages, (index, name));
        Assert.Equal((power, power / 10, true), (read.Monopole.Single(), read.MonopoleError!.Single(), read.IsInRealSpace));
    }

    [Theory]
    [InlineData("# s xi0 xi2\n10 1 2\n20 0.5 1\n", "is k")]
    [InlineData("# k modes P2\n0.1 6 2\n", "is P0")]
    [InlineData("# k P0 P2\n0.1 6 2 1\n", "does not name the 4 columns")]
    [InlineData("# k [1/Mpc]  P0\n0.1 6\n", "not in h/Mpc")]
    [InlineData("0.1 6 90\n0.2 18 80\n0.3 50 70\n0.4 99 60\n", "may be modes")]
    [InlineData("0.1 6\n0.2 5\n0.1 3\n", "comes twice")]
    [InlineData("# field_power, from 2 realisations.\n# k modes mean\n0.1 6 2\n", "summary of field_power")]
    [InlineData("{\"poles\": [1", "not JSON as nbodykit")]
    public void A_doubtful_table_is_refused(string text, string reason) =>
        Assert.Contains(reason, Assert.Throws<InputException>(() => Read(text)).Message);

    [Fact]
    public void Named_columns_are_read_in_any_order_and_spelling() =>
        Gen.Select(Gen.Shuffle((int[])[0, 1, 2, 3]), Gen.Double[1, 1e5].Array[1, 12], Gen.Char[" \t,"], Gen.Bool).ForAll(
            drawn =>
            {
                var (order, power, gap, isComplex) = drawn;
                string Line(params string[] cells) => string.Join(gap, order.Select(column => cells[column])) + "\n";
                string Cell(double value) => isComplex ? Invariant($"({value:E16}-1.0e-09j)") : Invariant($"{value:E16}");
                MeasuredMultipoles read = Read("# " + Line("k", "P0", "P2", "nmodes") + string.Concat(
                    power.Select((value, bin) => Line(Invariant($"{0.01 * (bin + 1)}"), Cell(value), Cell(-value / 2), "6"))));
                Assert.Equal(power, read.Monopole);
                Assert.Equal(power.Select(value => -value / 2), read.Quadrupole!);
            },
            cases: 50);

    private MeasuredMultipoles Read(string text) => MultipoleFile.Read(files.Write("target.txt", text), messages);
}
