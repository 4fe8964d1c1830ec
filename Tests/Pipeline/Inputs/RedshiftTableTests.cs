using CsCheck;

namespace CovFlow.Tests.Inputs;

public sealed class RedshiftTableTests : IDisposable
{
    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData("nz-dndz-in-bins.txt", NzUnits.PerSquareDegree, null, 41253)]
    [InlineData("nz-fkp-columns.txt", NzUnits.Comoving, null, 1350140)]
    [InlineData("nz-fkp-columns.txt", NzUnits.PerSquareDegree, null, 1350140)]
    [InlineData("nz-fkp-columns.txt", NzUnits.PerSquareDegree, "Nbin", 1350140)]
    [InlineData("nz-nbar-taken-per-square-degree.txt", NzUnits.PerSquareDegree, null, 1350140)]
    public void Each_layout_gives_the_objects_that_it_was_made_with(string name, NzUnits units, string? column, double objects) =>
        Expect.Close(objects, SurveyOf(Cone(name) with { NzUnits = units, NzColumn = column }).Objects, 1e-3);

    [Fact]
    public void Left_edges_are_a_histogram() => Assert.Equal(4.0 / 12, SurveyOf(Cone("nz-left-edges.txt")).MeanRedshift(), 1e-3);

    [Fact]
    public void A_tomographic_table_is_one_tracer_a_column()
    {
        LightConeSettings cone = Cone("nz-tomographic.txt");
        Expect.Refusal(() => SurveyOf(cone), "nz_column");
        CampaignSettings settings = Samples.Fields(32, 2300) with
        {
            LightCone = cone,
            Tracers = [new() { NzColumn = "2" }, new() { NzColumn = "4" }, new() { NzColumn = "2+4" }],
        };
        IReadOnlyList<Survey> surveys = new ConeInput(settings, cone, []).Surveys;
        Assert.True(surveys[1].MeanRedshift() > surveys[0].MeanRedshift() + 0.05);
        Expect.Close(surveys[0].Objects + surveys[1].Objects, surveys[2].Objects, 1e-9);
    }

    [Theory]
    [InlineData("# galaxy number counts", 4, false, false)]
    [InlineData("zmin zmax nz", 4, false, false)]
    [InlineData("# redshift distribution table", 4, false, false)]
    [InlineData("# n_eff = 27 per arcmin^2\n# zmin zmax N", 4, false, false)]
    [InlineData("# Z_LO Z_HI dN/dz/deg2", 0.4, false, true)]
    [InlineData("# zmin zmax n[arcmin^-2]", 14400, false, true)]
    [InlineData("# dN/dz per square arcminute\n# zmin zmax n", 1440, false, true)]
    [InlineData("# zmin zmax nbar", 0.4, true, true)]
    [InlineData("# in (h/Mpc)^3\n# zmin zmax n", 0.4, true, true)]
    [InlineData("# zmin zmax n [1e-4 h^3/Mpc^3]", 0.4e-4, true, true)]
    public void The_header_gives_the_unit(string header, double value, bool isComoving, bool isCorrected)
    {
        List<CampaignMessage> messages = [];
        var read = RedshiftTables.ReadCounts(files.Write("nz.txt", $"{header}\n0.1 0.2 0.4\n0.2 0.3 0.2\n"), null, null, false, messages);
        Expect.Close(value, read.Table.At(0.15), 1e-12);
        Assert.Equal((isComoving, isCorrected), (read.IsComoving, messages.Any(said => said.Correction is not null)));
    }

    [Theory]
    [InlineData("z dN/dz\n0.1 1\n0.2 2", "nz_units")]
    [InlineData("z n[1/Mpc^3]\n0.1 1\n0.2 2", "no h")]
    [InlineData("z bias\n0.1 1\n0.2 2", "no column is n(z)")]
    [InlineData("chi nbar\n100 1\n200 2", "no column is a redshift")]
    [InlineData("0.1 0.2 1\n0.3 0.4 2", "nz.txt:2")]
    public void A_header_that_rules_the_reading_out_is_refused(string text, string cause) =>
        Expect.Refusal(() => RedshiftTables.ReadCounts(files.Write("nz.txt", text), null, CountBasis.Volume, false, []), cause);

    [Fact]
    public void A_surveys_columns_are_found_in_any_order() => Gen.Shuffle((int[])[0, 1, 2, 3, 4, 5, 6, 7]).ForAll(
        order =>
        {
            string[][] lines =
            [
                ["zcen", "zlow", "zhigh", "nbar", "wfkp", "shell_vol", "total weighted gals", "bias"],
                ["0.15", "0.1", "0.2", "3e-4", "0.25", "1e6", "300", "1.5"],
                ["0.25", "0.2", "0.3", "1e-4", "0.5", "2e6", "200", "2.5"],
            ];
            string path = files.Write("nz.txt", "# area (deg^2), volume (Mpc/h)^3: 6e3 1e9\n# "
                + string.Join('\n', lines.Select((line, row) => string.Join(row == 0 ? ',' : ' ', order.Select(i => line[i])))));
            var (table, isComoving) = RedshiftTables.ReadCounts(path, null, null, false, []);
            Assert.Equal((3e-4, 1e-4, true), (table.At(0.11), table.At(0.29), isComoving));
            Assert.Equal(2.5, RedshiftTables.ReadBias(path, null, []).At(0.21));
        },
        cases: 100);

    private static LightConeSettings Cone(string name) =>
        new() { ZMin = 0.2, ZMax = 0.4, Nz = TestFiles.Data(Path.Combine("inputs", name)) };

    private static Survey SurveyOf(LightConeSettings cone) => SurveyInput.Read(Samples.Fields(), cone, []);
}
