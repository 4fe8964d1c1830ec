namespace CovFlow.Cli;

internal static class StatusCommand
{
    public static Command Create(Streams streams)
    {
        var folder = new Argument<string>("folder") { Description = "A results folder.", HelpName = "DIR" };
        var json = new Option<bool>("--json") { Description = "Write all the figures of the live page, as JSON." };
        var command = new Command("status", "Show how far a campaign has come, while it runs or after.") { folder, json };
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(folder);
            streams.Out.WriteLine(parsed.GetValue(json)
                ? CampaignView.Read(path).ToJson()
                : Wording.Printable(string.Join('\n', AsLines(CampaignStatus.Read(path)))));
            return ExitCode.Done;
        });
        return command;
    }

    private static IEnumerable<string> AsLines(CampaignStatus status)
    {
        if (status.Name is not null)
            yield return status.Name;
        yield return status.State == RunState.Measured
            ? "Measured"
            : $"{status.State}: {Wording.OfProgress(status.Completed, status.Total, status.Rate, status.TimeLeft)}";
        yield return $"Statistics: {string.Join(", ", status.Statistics)}";
        foreach (string warning in status.Warnings)
            yield return $"Warning: {warning}";
        if (status.Error is not null)
            yield return $"Error: {status.Error}";
    }
}
