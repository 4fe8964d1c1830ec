namespace CovFlow.Tests.Inputs;

public sealed class DistributionFileTests : IDisposable
{
    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    /// <summary>Every layout holds the same thing: 1 + δ is exponential, so that δ has a variance of 1 and a skewness of 2.</summary>
    [Theory]
    [InlineData("pdf")]
    [InlineData("cdf")]
    [InlineData("quantiles")]
    [InlineData("descending")]
    [InlineData("spreadsheet")]
    [InlineData("itam")]
    public void Each_layout_gives_the_same_distribution(string layout)
    {
        (double Delta, double Pdf, double Cdf)[] rows =
            [.. Enumerable.Range(0, 6001).Select(i => i / 200.0).Select(x => (x - 1, Math.Exp(-x), 1 - Math.Exp(-x)))];
        string text = string.Join('\n', layout switch
        {
            "pdf" => rows.Select(row => $"{row.Delta} {row.Pdf}"),
            "cdf" => rows.Select(row => $"{row.Delta} {row.Cdf}"),
            "quantiles" => rows.Select(row => $"{row.Cdf} {row.Delta}"),
            "descending" => rows.Reverse().Select(row => $"{row.Delta} {7 * row.Pdf}"),
            "spreadsheet" => rows.Select(row => $"{row.Delta};{row.Pdf}\r".Replace('.', ',')).Prepend("\uFEFFdelta;pdf\r"),
            _ =>
            [
                string.Join(' ', rows.Select(row => row.Cdf)),
                string.Join(' ', rows.Select(row => row.Delta == -1 ? "-inf" : $"{Math.Log10(1 + row.Delta)}")),
            ],
        });
        CampaignSettings settings =
            Samples.Fields() with { Distribution = new() { Kind = DistributionKind.Table, File = files.Write("table.txt", text) } };
        Distribution distribution = DistributionInput.Read(settings, []);
        Assert.Equal(1, distribution.OwnVariance!.Value, 1e-4);
        LocalMap map = distribution.WithVariance(distribution.OwnVariance.Value);
        Assert.Equal(2, map.Moments.Skewness, 1e-3);
        Assert.Equal(-1, map.Lowest, 1e-9);
    }

    [Theory]
    [InlineData("0 0\n0.5 0.5\n1 1", "distribution.form")]
    [InlineData("0 0\n1 0.7\n2 0.6\n3 1", "neither a CDF")]
    [InlineData("0 0.1\n1 0.7\n2 -0.1\n3 0", "table.txt:3: the density is -0.1")]
    [InlineData("0 0.1\n2 0.7\n1 0.1\n3 0", "table.txt:3: the value 1 is out of order")]
    [InlineData("0 0.1 5\n2 0.7 5\n3 0 5", "two columns")]
    [InlineData("0 0\n2 0\n3 0", "no width")]
    public void A_table_that_is_ambiguous_or_wrong_names_the_cause(string text, string cause) =>
        Expect.Refusal(() => DistributionFile.Read(files.Write("table.txt", text), null, null, []), cause);

    /// <summary>In each, δ is even between −0.5 and 0.5.</summary>
    [Theory]
    [InlineData("# PDF table\n-0.5 1\n0 1\n0.5 1")]
    [InlineData("pdf delta\n1 -0.5\n1 0\n1 0.5")]
    [InlineData("cdf delta\n0 -0.5\n0.5 0\n1 0.5")]
    [InlineData("delta error pdf\n-0.5 9 1\n0 9 1\n0.5 9 1")]
    [InlineData("rho pdf\n2 0.25\n4 0.25\n6 0.25")]
    [InlineData("delta_min delta_max counts\n-0.5 -0.25 10\n-0.25 0.5 30")]
    [InlineData("# delta low high mean error\n-0.375 -0.5 -0.25 1 0\n0.125 -0.25 0.5 1 0")]
    public void A_distribution_follows_its_header(string text) =>
        Assert.Equal(1.0 / 12, ContrastTable.OfTable(files.Write("pdf.txt", text), null, null, null, []).Moments.Variance, 1e-4);

    [Fact]
    public void A_distribution_of_logarithms_is_known_by_its_header()
    {
        string path = files.Write("pdf.txt", "# ln(1 + δ) PDF\n-1 0\n0 1\n1 0");
        Assert.Equal(DensityVariable.LogDensity, DistributionFile.Read(path, null, null, []).Variable);
    }
}
