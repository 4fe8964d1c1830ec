using System.Globalization;
using System.Text;
using CsCheck;

namespace CovFlow.Tests.Inputs;

public sealed class TextTableTests : IDisposable
{
    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData("0.5 1200.25\n2 -3", "")]
    [InlineData("# k/h P\n 0.50000E+00  0.120025D+04\n2.0d0 -3. # last\n", "k/h|P")]
    [InlineData("#  1:k (h/Mpc)   2:P (Mpc/h)^3\n0.5 1200.25\n2 -3\n", "k (h/Mpc)|P (Mpc/h)^3")]
    [InlineData("k [h Mpc^-1] P [Mpc^3]\r0.5 1200.25\r2 \u22123\r", "k [h Mpc^-1]|P [Mpc^3]")]
    [InlineData("\uFEFFMy run\r\n\r\nk,P\r\n0.5, 1200.25,\r\n,,\r\n2,-3,\r\n", "k|P")]
    [InlineData("sep=;\nk;P\n0,5;1.200,25\n2;-3\n", "k|P")]
    [InlineData(";k;;P\n;0,5;;1 200,25\n;2;;-3\n", "k|P")]
    [InlineData("wave number\tthe power\n0,5\t1200,25\n2\t-3\n", "wave number|the power")]
    [InlineData("\"k\",\"P\"\n\"0.5\",\"1,200.25\"\n\"2\",\"-3\"\n", "k|P")]
    [InlineData(",k,P\n7,0.5,1200.25\n3,2,-3\n", "k|P")]
    [InlineData("k P\n0 0.5 1200.25\n1 2 -3\n", "k|P")]
    [InlineData("name,k,P,remark\nfirst,0.5,1200.25,looks good\nG12345,2.0,-3.0,checked\n", "k|P")]
    [InlineData("# k name P\n0.5 first 1200.25\n2 second -3.0\n", "k|P")]
    [InlineData(",0,1\n0,0.5,1200.25\n1,2.0,-3.0\n", "0|1")]
    public void Layouts_give_the_same_numbers(string text, string names)
    {
        TextTable table = Read(text);

        Assert.Equal(2, table.ColumnCount);
        Assert.Equal([0.5, 2], table.Column(0).Values);
        Assert.Equal([1200.25, -3], table.Column(1).Values);
        Assert.Equal(names, string.Join('|', table.Names));
    }

    [Fact]
    public void A_Fortran_exponent_may_lose_its_letter() => Assert.Equal([3.14e-114, 2.5e101], Read("3.14-114 2.5+101").Row(0).Values);

    [Fact]
    public void Rows_keep_their_lines_and_a_skipped_title_is_noted()
    {
        TextTable table = Read("# made today\nRun 2\nzmin zmax nz\n0.1 0.2 5\n\n# gap\n0.2 0.3 6\n");

        Assert.Equal(["made today"], table.Comments);
        Assert.Equal(["zmin", "zmax", "nz"], table.Names);
        Assert.Equal((4, 7), (table.LineOf(0), table.LineOf(1)));
        Assert.Contains(":2: 'Run 2'", Assert.Single(table.Notes));
    }

    [Theory]
    [InlineData("0.1 1O0.5\n0.2 3\n", ":1: '1O0.5' in column 2 is not a number")]
    [InlineData("k,P\nabout 0.1,2.5\n0.2,3\n", ":2: 'about 0.1' in column 1 is not a number")]
    [InlineData("k,P\n０.１,2\n0.2,3\n", ":2: '０.１' in column 1 is not a number")]
    [InlineData("about 0.1 2.5\n0.2 3\n", ":1: 'about' in column 1 is not a number")]
    [InlineData("0.1 a 2.5\n0.2 b 3.5\n", ":1: column 2 holds words")]
    [InlineData("0.1 *****\n0.2 3\n", ":1: '*****' in column 2 is not a number")]
    [InlineData("0.1 2\n0.2 3-4\n", ":2: '3-4' in column 2 is not a number")]
    [InlineData("0.1,2\n#N/A,3\n", ":2: '#N/A' in column 1 is not a number")]
    [InlineData("0.1 2\n0.2\n", ":2: '0.2' has 1 column, but line 1 has 2")]
    [InlineData("0.1,2,3\n0.2,,4\n", ":2: column 2 is empty")]
    [InlineData("0.1;2\n0,2;3\n", ":2: '0,2' in column 1 lacks the decimal mark '.'")]
    [InlineData("1;1,234\n2;2,345\n", ":1: the mark in '1,234' may be decimal or may part thousands")]
    [InlineData("k,P\n0,1,2,5\n", ":1: the header has 2 names, but line 2 has 4 values")]
    [InlineData("name k\nfirst 0.1\n", ":2: 'first 0.1' is not a row of numbers")]
    [InlineData("# nothing\n", ": the file has no rows of numbers")]
    [InlineData("PK\u0003\u0004", ": this is not text, but a zip archive")]
    public void Damage_and_ambiguity_are_named(string text, string expected) =>
        Assert.StartsWith(files.PathOf("table.txt") + expected, Assert.Throws<InputException>(() => Read(text)).Message);

    [Fact]
    public void Any_table_reads_back_exactly_in_any_dialect()
    {
        Gen<double[][]> tables = Gen.Int[2, 5].SelectMany(width => Gen.Double.Where(double.IsFinite).Array[width].Array[1, 20]);
        Gen<(string, string)> dialects = Gen.OneOf((" ", "."), ("\t", "."), (", ", "."), (";", "."), (";", ","), ("\t", ","));
        Gen<Encoding> encodings = Gen.OneOf(Encoding.UTF8, Encoding.ASCII, Encoding.Unicode, Encoding.BigEndianUnicode);
        Gen.Select(tables, dialects, Gen.OneOf("\n", "\r\n", "\r", "\n\n"), encodings).ForAll(drawn =>
        {
            var (rows, dialect, newline, encoding) = drawn;
            (string delimiter, string mark) = dialect;
            string Format(double value) => value.ToString("E16", CultureInfo.InvariantCulture).Replace(".", mark);
            string text = string.Join(newline, rows.Select(row => string.Join(delimiter, row.Select(Format))));
            File.WriteAllText(files.PathOf("any.txt"), text, encoding);

            var table = TextTable.Read(files.PathOf("any.txt"));

            Assert.Equal(rows, Enumerable.Range(0, table.RowCount).Select(row => table.Row(row).Values));
        }, cases: 300);
    }

    [Fact]
    public void A_damaged_line_is_read_or_noted_or_refused_but_never_lost()
    {
        Gen.Select(Gen.Int[0, 3], Gen.String[Gen.Char["012.,;|-eD\" \tx"], 0, 8]).ForAll(drawn =>
        {
            var (at, damage) = drawn;
            List<string> lines = ["0.5,1.5", "2.5,3.5", "4.5,5.5"];
            lines.Insert(at, damage + "7");
            try
            {
                TextTable table = Read(string.Join('\n', lines));
                Assert.Equal(4, table.RowCount + (table.Notes.Count > 0 || table.Names.Count > 0 ? 1 : 0));
            }
            catch (InputException error)
            {
                Assert.Matches(@"table\.txt:[1-4]: ", error.Message);
            }
        }, cases: 2000);
    }

    [Fact]
    public void Long_tables_and_long_lines_cross_the_buffer_intact()
    {
        double[] values = [.. Enumerable.Range(0, 50_000).Select(i => i + 0.5)];

        TextTable tall = Read(string.Join("\r\n", values));

        Assert.Equal(values, tall.Column(0).Values);
        Assert.Equal(values.Length, tall.LineOf(values.Length - 1));
        Assert.Equal(values, Read(string.Join(' ', values)).Row(0).Values);
    }

    private TextTable Read(string text) => TextTable.Read(files.Write("table.txt", text));
}
