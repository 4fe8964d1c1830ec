using System.Text.Json.Nodes;
using CsCheck;

namespace CovFlow.Tests.Campaigns;

public sealed class FlatSettingsTests
{
    private static readonly CampaignSettings Minimal = new() { Grid = new() { Size = 64, Box = 300 } };

    [Fact]
    public void Each_setting_carries_its_flags()
    {
        IReadOnlyList<FlatSetting> flat =
            FlatSettings.Of(Minimal with { Spectrum = new() { File = "pk.dat" }, Output = new() { Fields = 2 } });

        Assert.Equal(new FlatSetting("realisations", "1000", IsDefault: true, IsBookkeeping: true, []), flat[0]);
        Assert.Contains(new FlatSetting("grid.box", "300.0", IsDefault: false, IsBookkeeping: false, []), flat);
        Assert.Contains(flat, setting => setting is ("spectrum.file", "\"pk.dat\"", IsDefault: false, IsBookkeeping: false, ["pk.dat"]));
        Assert.Contains(new FlatSetting("output.fields", "2", IsDefault: false, IsBookkeeping: true, []), flat);
        Assert.DoesNotContain(flat, setting => setting.Key is "redshift" or "catalogue.density");
    }

    [Fact]
    public void An_optional_section_shows_even_if_empty_and_code_only_properties_do_not()
    {
        Assert.Empty(FlatSettings.OfSection(new Outer(), "", isBookkeeping: false));
        Assert.Equal(
            [new FlatSetting("inner", "{}", IsDefault: false, IsBookkeeping: false, [])],
            FlatSettings.OfSection(new Outer { Inner = new() { Map = Math.Abs } }, "", isBookkeeping: false));
    }

    [Fact]
    public void Json_nests_as_the_file_does()
    {
        JsonObject json = FlatSettings.ToJson(Minimal with { Statistics = ["one_point"] });

        Assert.Equal("""{"size":64,"box":300}""", json["grid"]!.ToJsonString());
        Assert.Equal("""["one_point"]""", json["statistics"]!.ToJsonString());
        Assert.Equal("h/Mpc", (string?)json["spectrum"]!["units"]);
        Assert.False(json.ContainsKey("catalogue"));
    }

    [Fact]
    public void Literals_read_back_exactly()
    {
        using var files = new TestFiles();
        Gen<string> names = Gen.String[Gen.Char["ab \"'\\\n\t\u007F#=σ"], 0, 12];
        Gen<double> numbers = Gen.Double.Where(double.IsFinite);
        Gen.Select(names, Gen.Long[0, long.MaxValue], numbers, Gen.Enum<Assignment>()).ForAll(drawn =>
        {
            var (name, seed, wa, assignment) = drawn;
            CampaignSettings settings = Minimal with
            {
                Name = name,
                Seed = seed,
                Cosmology = new() { Wa = wa },
                CataloguePower = new() { Assignment = assignment },
            };
            string[] lines = [.. FlatSettings.Of(settings).Select(setting => $"{setting.Key} = {setting.Literal}")];

            Assert.Equal(settings, CampaignFile.Load(files.Write("all.toml", string.Join('\n', lines)), []).Settings);
            Assert.Equal(settings, CampaignFile.Load(files.Write("empty.toml", ""), lines).Settings);
        }, cases: 100);
    }

    private sealed record Outer
    {
        public Inner? Inner { get; init; }
    }

    private sealed record Inner
    {
        public double? Scale { get; init; }

        [CodeOnly]
        public Func<double, double>? Map { get; init; }
    }
}
