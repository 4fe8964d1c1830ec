namespace CovFlow.Cli;

/// <summary>The campaign file, and its --set overrides.</summary>
internal sealed class CampaignArguments
{
    private readonly Argument<string> file = new("campaign") { Description = "The campaign file.", HelpName = "CAMPAIGN.toml" };
    private readonly Option<string[]> overrides =
        new("--set") { Description = "Overrides a setting, as in grid.size=128. May be repeated.", HelpName = "key=value" };

    private readonly Option<string> inputs =
        new("--input-folder") { Description = "Where the file's relative paths start. Default: its own folder.", HelpName = "DIR" };

    public CampaignArguments(Command command)
    {
        command.Add(file);
        command.Add(overrides);
        command.Add(inputs);
    }

    public Campaign Load(ParseResult parsed) =>
        Campaign.Of(CampaignFile.Load(parsed.GetRequiredValue(file), parsed.GetValue(overrides) ?? [], InputFolder(parsed)));

    /// <summary>An absolute path, or null if none was given.</summary>
    public string? InputFolder(ParseResult parsed) => parsed.GetValue(inputs) is { Length: > 0 } folder ? Path.GetFullPath(folder) : null;

    public string DefaultFolder(ParseResult parsed) =>
        Path.Combine("results", Path.GetFileNameWithoutExtension(parsed.GetRequiredValue(file)));
}
