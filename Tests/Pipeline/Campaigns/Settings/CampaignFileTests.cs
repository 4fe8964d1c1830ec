using System.Text;
using CsCheck;

namespace CovFlow.Tests.Campaigns;

public sealed class CampaignFileTests : IDisposable
{
    private const string Grid = "[grid]\nsize = 64\nbox = 300\n";

    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public void Sections_inline_tables_and_dotted_keys_all_bind()
    {
        string table = files.Write("pk.dat", "");
        CampaignSettings settings = Load("""
            realisations = 1e4
            statistics = ["field_power", "one_point"]
            grid = { size = 96, box = 500 }
            cosmology.n_s = 0.9
            cosmology.sigma_8 = 0.8
            [spectrum]
            file = "pk.dat"
            units = "1/Mpc"
            [catalogue]
            density = 1e-3
            interpolation = "tophat"
            [catalogue_power]
            mesh = 128
            assignment = "CIC"
            interlace = false
            """).Settings;

        Assert.Equal(10_000, settings.Realisations);
        Assert.Equal(["field_power", "one_point"], settings.Statistics);
        Assert.Equal(new GridSettings { Size = 96, Box = 500 }, settings.Grid);
        Assert.Equal(new CosmologySettings { NS = 0.9, Sigma8 = 0.8 }, settings.Cosmology);
        Assert.Equal(new SpectrumSettings { File = table, Units = WavenumberUnits.PerMpc }, settings.Spectrum);
        Assert.Equal(new CatalogueSettings { Density = 0.001, Interpolation = Interpolation.TopHat }, settings.Catalogue);
        Assert.Equal(new CataloguePowerSettings { Mesh = 128, Assignment = Assignment.Cic, Interlace = false }, settings.CataloguePower);
    }

    [Theory]
    [InlineData("[grid]\nsize = 250000\nbox = 1", "box.toml:2: grid.size = 250000 is too large (8 to 2048).")]
    [InlineData("[grid]\nsize = 70\nbox = 1", "box.toml:2: grid.size = 70 must be even, with no prime factor above 5. Use 64 or 72.")]
    [InlineData("[grid]\nsize = 4294967360\nbox = 1", "box.toml:2: grid.size = 4294967360 is too large.")]
    [InlineData("[grid]\nsize = 64.5\nbox = 1", "box.toml:2: grid.size = 64.5 must be a whole number.")]
    [InlineData("[grid]\nsize = 64\nbox = 0", "box.toml:3: grid.box = 0.0 is too small (above 0).")]
    [InlineData("[grid]\nsize = 64\nbox = nan", "box.toml:3: grid.box = nan must be a finite number.")]
    [InlineData("[grid]\nsize = 64\nbox = \"1\"", "box.toml:3: grid.box = \"1\" must be a number, without quotes.")]
    [InlineData("[grid]\nsize = 64\nbox = 1,5", "box.toml:3: 'box = 1,5' is not valid TOML.")]
    [InlineData("\n[grid]\nsize = 64", "box.toml:2: grid.box is missing")]
    [InlineData("", "box.toml: the section [grid] is missing. Add it, with size and box.")]
    [InlineData("grid = 64", "box.toml:1: grid = 64 must be a section.")]
    [InlineData("seed = 9223372036854775808\n" + Grid, "box.toml:1: ")]
    [InlineData("seed = 18446744073709551617\n" + Grid, "box.toml:1: ")]
    [InlineData("realizations = 5\n" + Grid, "box.toml:1: unknown key realizations. Did you mean realisations?")]
    [InlineData("statistics = \"one_point\"\n" + Grid, "box.toml:1: statistics = \"one_point\" must be a list.")]
    [InlineData(Grid + "[spectrum]\nsmooting = 1", "box.toml:5: unknown key spectrum.smooting. Did you mean spectrum.smoothing?")]
    [InlineData(Grid + "[catalog]", "box.toml:4: unknown section [catalog]. Did you mean [catalogue]?")]
    [InlineData(Grid + "bias = 2", "box.toml:4: unknown key grid.bias. Did you mean spectrum.bias?")]
    [InlineData(Grid + "seed = 2", "box.toml:4: unknown key grid.seed. Did you mean seed? It belongs above the first section.")]
    [InlineData(Grid + "qqqq = 2", "box.toml:4: unknown key grid.qqqq. [grid] takes: size, box")]
    [InlineData(Grid + "size = 32", "box.toml:4: size is already set at box.toml:2.")]
    [InlineData(Grid + "[grid]", "box.toml:4: [grid] appears twice.")]
    [InlineData(Grid + "[[catalogue]]", "box.toml:4: [[catalogue]] starts a list of sections.")]
    [InlineData(Grid + "[spectrum]\nfile = \"none.dat\"", "box.toml:5: spectrum.file = \"none.dat\" does not exist.")]
    [InlineData(Grid + "[spectrum]\nunits = 1", "box.toml:5: spectrum.units = 1 is not one of the choices: \"h/Mpc\", \"1/Mpc\".")]
    public void A_mistake_is_reported_with_its_line(string text, string expected) => Assert.StartsWith(expected, Refusal(text));

    [Fact]
    public void Overrides_apply_in_order_and_need_no_quotes()
    {
        string[] overrides =
            ["grid.size=32", "grid.size = 16", "name=007", "catalogue.density=.5", "distribution.kind=gaussian", "statistics=[a,b]"];

        CampaignSettings settings = Load(Grid, overrides).Settings;

        Assert.Equal(new GridSettings { Size = 16, Box = 300 }, settings.Grid);
        Assert.Equal(("007", 0.5, DistributionKind.Gaussian), (settings.Name, settings.Catalogue?.Density, settings.Distribution.Kind));
        Assert.Equal(["a", "b"], settings.Statistics);
    }

    [Fact]
    public void A_path_in_an_override_starts_from_the_working_folder() =>
        Assert.Equal(Environment.CurrentDirectory, Load(Grid, "spectrum.file=.").Settings.Spectrum.File);

    [Theory]
    [InlineData("grid.size=7", "--set grid.size=7: grid.size = 7 is too small (8 to 2048).")]
    [InlineData("grid.sise=8", "--set grid.sise=8: unknown key grid.sise. Did you mean grid.size?")]
    [InlineData("grid.box=big", "--set grid.box=big: grid.box = big must be a number.")]
    [InlineData("grid.size", "--set grid.size: write key=value, such as grid.size=128.")]
    public void A_mistake_in_an_override_names_it(string assignment, string expected) => Assert.Equal(expected, Refusal(Grid, assignment));

    [Theory]
    [InlineData("grid.box", ":3: wrong")]
    [InlineData("grid.other", ":1: wrong")]
    [InlineData("spectrum.bias", ": wrong")]
    public void Locate_gives_the_key_or_its_section_or_the_file(string key, string expected) => Assert.Equal(
        files.PathOf("box.toml") + expected, Load(Grid).Locate(new InputException("wrong") { Setting = key }).Message);

    [Fact]
    public void Locate_leaves_other_errors_alone()
    {
        var error = new InputException("pk.dat:3: wrong");
        Assert.Same(error, Load(Grid).Locate(error));
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    public void Unicode_encodings_and_CRLF_read_the_same(string encoding, bool hasMark)
    {
        string text = $"{(hasMark ? "\uFEFF" : "")}name = \"σ₈\"\n{Grid}".Replace("\n", "\r\n");
        File.WriteAllBytes(files.PathOf("box.toml"), Encoding.GetEncoding(encoding).GetBytes(text));

        CampaignSettings settings = CampaignFile.Load(files.PathOf("box.toml"), []).Settings;

        Assert.Equal(new CampaignSettings { Name = "σ₈", Grid = new() { Size = 64, Box = 300 } }, settings);
    }

    [Fact]
    public void A_legacy_code_page_is_harmless_in_a_comment_but_refused_in_a_value()
    {
        string path = files.PathOf("box.toml");
        File.WriteAllBytes(path, Encoding.Latin1.GetBytes("# é\n" + Grid));
        Assert.Equal(64, CampaignFile.Load(path, []).Settings.Grid.Size);

        File.WriteAllBytes(path, Encoding.Latin1.GetBytes("name = \"é\"\n" + Grid));
        Assert.EndsWith("Save the file as UTF-8.", Assert.Throws<InputException>(() => CampaignFile.Load(path, [])).Message);
    }

    [Theory]
    [InlineData("a = ", "[", "", "nesting is too deep")]
    [InlineData("a = ", "{a=", "", "nesting is too deep")]
    [InlineData("", "a.", "a = 1", "nesting is too deep")]
    [InlineData("", "# a long comment\n", "", "too long")]
    public void Files_past_the_limits_are_refused(string start, string repeated, string end, string expected) =>
        Assert.Contains(expected, Refusal(start + string.Concat(Enumerable.Repeat(repeated, 100_000)) + end));

    [Fact]
    public void A_damaged_file_loads_or_is_refused_with_its_name()
    {
        const string Text = "statistics = [\"a\", 'b']\nspectrum = { bias = 2.0 }\n" + Grid;
        Gen<string> insertions = Gen.String[Gen.Char["[]{}=.,\"'\\\n#-_ e1é"], 0, 3];
        Gen.Select(Gen.Int[0, Text.Length - 4], Gen.Int[0, 3], insertions).ForAll(drawn =>
        {
            var (at, cut, added) = drawn;
            Exception? error = Record.Exception(() => Load(Text.Remove(at, cut).Insert(at, added)));
            Assert.True(error is null || (error is InputException && error.Message.Contains("box.toml")), $"{error}");
        }, cases: 1000);
    }

    private CampaignFile Load(string text, params string[] overrides) => CampaignFile.Load(files.Write("box.toml", text), overrides);

    private string Refusal(string text, params string[] overrides) =>
        Assert.Throws<InputException>(() => Load(text, overrides)).Message.Replace(files.Folder + Path.DirectorySeparatorChar, "");
}
