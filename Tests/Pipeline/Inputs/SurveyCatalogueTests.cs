namespace CovFlow.Tests.Inputs;

public sealed class SurveyCatalogueTests : IDisposable
{
    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData("RA DEC Z\n90 30 0.5", 1)]
    [InlineData("90 30 0.5 2", 2)]
    [InlineData("ra dec z weight_systot weight_cp weight_noz weight_star\n90 30 0.5 1.5 2 3 9", 6)]
    [InlineData("RA DEC Z WEIGHT_SYSTOT WEIGHT_CP WEIGHT_NOZ\n90 30 0.5 1.5 2 1.25", 3.75)]
    [InlineData("Z DEC RA WEIGHT_SYS WEIGHT_COMP WEIGHT\n0.5 30 90 7 7 1.5", 1.5)]
    [InlineData("x y z RA DEC Z\n0 866 500 90 30 0.5", 1)]
    public void Each_convention_gives_its_direction_and_weight(string text, double weight)
    {
        List<CampaignMessage> messages = [];
        using var catalogue = SurveyCatalogue.Open(files.Write("cat.txt", text), messages);
        var batch = new SurveyBatch();
        Assert.True(catalogue.Read(batch) && catalogue.HasRedshifts);
        double[] read = [batch.X[0], batch.Y[0], batch.Z[0], batch.Radial[0], batch.Weight[0]];
        Assert.Equal([0, Math.Sqrt(0.75), 0.5, 0.5, weight], read, (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.Contains(catalogue.WeightFormula, messages.Single().Text);
        Assert.False(catalogue.Read(batch));
    }

    [Fact]
    public void Cartesian_columns_give_distances_and_the_other_columns_stay_apart()
    {
        using var catalogue = SurveyCatalogue.Open(files.Write("cat.txt", "NX X Y Z WEIGHT_FKP\n3e-4 0 300 400 0.25"), []);
        var batch = new SurveyBatch();
        Assert.True(catalogue.Read(batch) && !catalogue.HasRedshifts);
        Assert.Equal(
            (0.6, 0.8, 500, 1, 0.25, 3e-4),
            (batch.Y[0], batch.Z[0], batch.Radial[0], batch.Weight[0], batch.FkpWeight[0], batch.Density[0]));
    }

    [Theory]
    [InlineData("RA[rad] DEC[rad] Z\n1 1 0.5", "RA is in radians")]
    [InlineData("RA DEC Z\n3.1 0.5 0.5\n6.2 -1.2 0.5", "seem to be in radians")]
    [InlineData("RA DEC Z\n30 120 0.5", ":2: DEC = 120")]
    [InlineData("RA DEC Z\n30 20 0.5\n30 20 nan", ":3: Z = NaN")]
    [InlineData("RA DEC Z WEIGHT\n30 20 0.5 -1", ":2: WEIGHT = -1")]
    [InlineData("RA DEC Z\n30 20 15000", "no redshift")]
    [InlineData("RA DEC MAG\n30 20 15", "needs columns named")]
    [InlineData("30 20 0.5 3e-4", "could be NZ or WEIGHT")]
    public void Bad_rows_are_refused(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => RedshiftsOf(files.Write("cat.txt", text))).Message);

    [Theory]
    [InlineData("RA[deg] DEC[deg] Z\n1 1 0.5")]
    [InlineData("RA DEC Z\n150.1 1 0.5")]
    public void A_small_patch_in_degrees_is_read(string text) => Assert.Equal([0.5], RedshiftsOf(files.Write("cat.txt", text)));

    [Fact]
    public async Task A_kept_cone_reads_back_the_same_from_every_format()
    {
        List<List<double>> kept = [];
        foreach (OutputFormat format in Enum.GetValues<OutputFormat>())
        {
            var settings = new CampaignSettings
            {
                Realisations = 2,
                Grid = new() { Size = 16, Box = 700 },
                Catalogue = new() { Density = 2e-5 },
                LightCone = new() { ZMax = 0.1, PhotoZ = 0.002 },
                Output = new() { Catalogues = 1, Format = format },
            };
            await settings.RunAsync(files.PathOf($"{format}"));
            kept.Add(RedshiftsOf(Directory.GetFiles(files.PathOf($"{format}/catalogues")).Single()));
        }

        Assert.InRange(kept[0].Count, 1000, 4000);
        Assert.All(kept, redshifts => Assert.Equal(kept[0], redshifts));
    }

    private static List<double> RedshiftsOf(string path)
    {
        using var catalogue = SurveyCatalogue.Open(path, []);
        Assert.True(catalogue.HasRedshifts);
        List<double> redshifts = [];
        for (var batch = new SurveyBatch(); catalogue.Read(batch);)
            redshifts.AddRange(batch.Radial[..batch.Count]);
        return redshifts;
    }
}
