namespace CovFlow.Cli;

/// <summary>The campaign file, and its --set overrides.</summary>
internal sealed class CampaignArguments
{
    private readonly Argument<string> file = new("campaign") { Description = "The campaign file.", HelpName = "CAMPAIGN.toml" };
    private readonly Option<string[]> overrides =
        new("--set") { Description = "Overrides a setting, as in grid.size=128. May be repeated.", HelpName = "key=value" };

    public CampaignArguments(Command command)
    {
        command.Add(file);
        command.Add(overrides);
    }

    public Campaign Load(ParseResult parsed) => Campaign.Load(parsed.GetRequiredValue(file), parsed.GetValue(overrides) ?? []);

    public string DefaultFolder(ParseResult parsed) =>
        Path.Combine("results", Path.GetFileNameWithoutExtension(parsed.GetRequiredValue(file)));
}
