namespace CovFlow.Cli;

internal static class MergeCommand
{
    public static Command Create(Streams streams)
    {
        var sources =
            new Argument<string[]>("folders") { Description = "The shards' folders.", HelpName = "DIR", Arity = ArgumentArity.OneOrMore };
        var destination =
            new Option<string>("--out") { Description = "The folder of the whole campaign.", HelpName = "DIR", Required = true };
        var command = new Command("merge", "Join the shards of a campaign, finished or not.") { sources, destination };
        command.SetAction(parsed =>
        {
            string folder = parsed.GetRequiredValue(destination);
            MergeOutcome outcome = CampaignFolder.Merge(parsed.GetRequiredValue(sources), folder);
            foreach (CampaignMessage message in outcome.Messages)
                streams.Tell(message);
            streams.Out.WriteLine(
                Wording.Printable($"Merged {outcome.Realisations} realisations. The results are in {Path.GetFullPath(folder)}"));
            return ExitCode.Done;
        });
        return command;
    }
}
