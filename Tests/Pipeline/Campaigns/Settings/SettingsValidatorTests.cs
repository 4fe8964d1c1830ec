namespace CovFlow.Tests.Campaigns;

public sealed class SettingsValidatorTests
{
    [Fact]
    public void Settings_built_in_code_are_refused_by_key_and_with_no_place()
    {
        var settings = new CampaignSettings { Grid = new() { Size = 250000, Box = 1 } };

        InputException error = Assert.Throws<InputException>(() => SettingsValidator.Validate(settings));

        Assert.Equal(("grid.size", "grid.size = 250000 is too large (8 to 2048)."), (error.Setting, error.Message));
    }

    [Fact]
    public void Null_sections_and_undefined_choices_are_refused()
    {
        var settings = new CampaignSettings { Grid = new() { Size = 8, Box = 1 }, Distribution = new() { Kind = (DistributionKind)99 } };

        Assert.Equal("distribution.kind", Assert.Throws<InputException>(() => SettingsValidator.Validate(settings)).Setting);
        Assert.Equal("grid", Assert.Throws<InputException>(() => SettingsValidator.Validate(settings with { Grid = null! })).Setting);
    }

    [Fact]
    public void A_range_applies_to_each_element_of_a_list()
    {
        Shells shells = SettingsBinder.Bind<Shells>(TomlReader.ReadDocument("z_edges = [0, 0.5, 2]", "cone.toml"));

        InputException error = Assert.Throws<InputException>(() => SettingsValidator.ValidateSection(shells, "cone"));

        Assert.Equal(("cone.z_edges", "cone.z_edges[2] = 2.0 is too large (at least 0 and below 2)."), (error.Setting, error.Message));
    }

    private sealed record Shells
    {
        [Range(Min = 0, Below = 2)]
        public IReadOnlyList<double> ZEdges { get; init; } = [];
    }
}
