namespace CovFlow.Tests.Campaigns;

public sealed class TracerTableTests : IDisposable
{
    private readonly TestFiles files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData("tracers.1.bias=3")]
    [InlineData("tracers.ELG.bias=3")]
    public void A_table_is_picked_by_number_or_name(string assignment)
    {
        CampaignSettings settings = Load("[[tracers]]\ndensity = 1e-3\n[[tracers]]\nname = 'ELG'\ndensity = 1e-3", assignment);
        Assert.Equal([null, 3], settings.Tracers!.Select(each => each.Bias));
    }

    [Theory]
    [InlineData("[tracers]\ndensity = 1e-3", "c.toml:4: ", "double brackets")]
    [InlineData("[[tracers]]\ndensity = 1e-3\n[[tracers]]\nbias = -1", "c.toml:7: ", "tracers.1.bias = -1.0 is too small")]
    [InlineData("[[tracers]]\nbais = 2", "c.toml:5: ", "unknown key tracers.0.bais")]
    [InlineData("[[tracers]]\ndensity = 1e-3\n[[tracers]]", "c.toml:6: ", "tracers.1.density is missing")]
    [InlineData("[[tracers]]\nname = '../a'", "c.toml:5: ", "cannot name files")]
    [InlineData("[[tracers]]\nname = 'a'\ndensity = 1e-3\n[[tracers]]\nname = 'A'", "c.toml:8: ", "earlier tracer")]
    [InlineData("[[tracers]]\ndensity = 1e-3\nscale_k = [0.1]", "c.toml:6: ", "needs [lagrangian]")]
    [InlineData("[[tracers]]\ndensity = 1e-3\nphoto_z = 0.1", "c.toml:6: ", "needs a [light_cone]")]
    [InlineData("[[tracers]]\ndensity = 1e-3\n[catalogue]", "c.toml:6: ", "short form")]
    public void A_fault_is_found_on_its_line(string tables, string place, string words) => Expect.Refusal(() => Load(tables), place, words);

    [Theory]
    [InlineData("tracers.QSO.bias=2", "has the name or number QSO")]
    [InlineData("tracers.bias=2", "tracers.0.bias")]
    public void An_override_must_pick_a_table(string assignment, string words) =>
        Expect.Refusal(() => Load("[[tracers]]\ndensity = 1e-3", assignment), $"--set {assignment}", words);

    private CampaignSettings Load(string tables, params string[] overrides)
    {
        var file = CampaignFile.Load(files.Write("c.toml", $"[grid]\nsize = 16\nbox = 400.0\n{tables}\n"), overrides);
        try
        {
            CombinationRules.Check(file.Settings);
            return file.Settings;
        }
        catch (InputException error)
        {
            throw file.Locate(error);
        }
    }
}
