namespace CovFlow.Tests.Models;

public class SetUpTests
{
    [Theory]
    [InlineData(Interpolation.TopHat, 5)]
    [InlineData(Interpolation.Trilinear, 6)]
    public void The_papers_box_has_the_spectra_of_an_independent_calculation(Interpolation interpolation, int column)
    {
        double[][] reference = Samples.Columns(TestFiles.Data("expected_box_256_1200.txt"));
        CampaignSettings settings = Samples.Fields(256, 1200).WithObjects(0.01, interpolation) with
        {
            Spectrum = new() { File = Samples.Table("class_linear_z0.dat"), Target = SpectrumTarget.Aliased },
            Statistics = ["field_power", "catalogue_power"],
        };

        // The reference gives the table at each shell's mean k, where a summary gives its mean over the shell's modes.
        Expect.Close(reference[2], [.. reference[0].Select(Linear().At)], 1e-5);
        foreach (var (layout, expected) in settings.Layouts().Zip([reference[3], reference[column]]))
        {
            Assert.Equal(reference[1], layout.Coordinates[1].Values);
            Expect.Close(reference[0], layout.Coordinates[0].Values, 1e-7);
            Expect.Close(expected, layout.Prediction("expected"), 1e-5);
        }
    }

    [Theory]
    [InlineData(8)]
    [InlineData(30)]
    [InlineData(100)]
    public void Mode_counts_equal_an_integer_brute_force(int n)
    {
        using var team = new Team(2);
        double[] counts = new double[(n / 2) - 1];
        foreach (int square in Samples.Cube(n).Select(m => Square(m.X) + Square(m.Y) + Square(m.Z)))
        {
            for (int i = 1; i <= counts.Length; i++)
                counts[i - 1] += ((2 * i) - 1) * ((2 * i) - 1) <= 4 * square && 4 * square < ((2 * i) + 1) * ((2 * i) + 1) ? 1 : 0;
        }

        Assert.Equal(counts, new Shells(new Box(n, 1)).Modes(team));

        int Square(int index) => (index - (n / 2)) * (index - (n / 2));
    }

    [Fact]
    public void The_alias_sum_equals_a_direct_one()
    {
        using var team = new Team(2);
        var box = new Box(12, 100);
        PowerSpectrum spectrum = Linear();
        using Octant sum = AliasSum.Of(spectrum, box, 1, team);
        foreach (var (x, y, z) in Samples.Cube(sum.X.Extent))
        {
            double direct =
                Samples.Cube(3).Select(n => double.Hypot(double.Hypot(x - (12 * (n.X - 1)), y - (12 * (n.Y - 1))), z - (12 * (n.Z - 1))))
                .Where(m => m > 0).Sum(m => spectrum.At(m * box.Fundamental));
            Expect.Close(direct, sum[x, y, z], 1e-12);
        }
    }

    [Fact]
    public void The_table_has_the_sigma_8_that_CLASS_gives() => Expect.Close(0.830174, Linear().Sigma(8), 1e-5);

    [Fact]
    public void Bias_smoothing_and_redshift_scale_the_table()
    {
        CampaignSettings settings = Samples.Fields() with
        {
            Redshift = 1,
            Spectrum = new() { File = Samples.Table("class_linear_z0.dat"), Bias = 2, Smoothing = 3 },
        };
        Expect.Close(4 * 0.605181 * 0.605181 * Math.Exp(-0.09) * Linear().At(0.1),
            ((IsotropicSpectrum)new Blueprint(settings).Mock.Matter.Input.Spectrum).Spectrum.At(0.1), 1e-3);
        Assert.Equal(1, new Campaign(Samples.Fields()).Settings.Redshift);
    }

    /// <summary>The shares are those of an independent numpy calculation on 128³ cells of 600 Mpc/h with 27 aliases.</summary>
    [Theory]
    [InlineData(0.25, 0)]
    [InlineData(0.4, 0.018)]
    [InlineData(0.5, 0.17)]
    public void Smoothing_clips_modes_and_says_so(double radiusInCells, double share)
    {
        CampaignSettings settings = Samples.Fields(128, 600);
        settings = settings with
        {
            Spectrum = settings.Spectrum with { File = Samples.Table("class_linear_z0.dat"), Smoothing = radiusInCells * 600 / 128 },
        };
        using var prepared = new PreparedCampaign(new Blueprint(settings), 2, default);
        Expect.Close(share, (double)prepared.Figures["clipped_share"], 0.03);
        Assert.Equal(
            share > 0,
            prepared.Messages.Any(
                message => message.IsWarning && message.Text.Contains("negative Gaussian power", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(8)]
    public void Sums_of_aliases_equal_direct_ones(int order)
    {
        int[] aliases = [.. Enumerable.Range(-200_000, 400_001)];
        Expect.Close(aliases.Sum(n => BSpline.Window(order, 0.3 + n)), BSpline.SumOfAliases(order, 0.3, alternating: false), 1e-6);
        Expect.Close(aliases.Sum(n => (n % 2 == 0 ? 1 : -1) * BSpline.Window(order, 0.3 + n)),
            BSpline.SumOfAliases(order, 0.3, alternating: true), 1e-6);
    }

    private static TabulatedSpectrum Linear()
    {
        SpectrumTable table = SpectrumFile.Read(new SpectrumRequest { File = Samples.Table("class_linear_z0.dat") }, 0.67);
        return new TabulatedSpectrum(table.K, table.Power);
    }
}
