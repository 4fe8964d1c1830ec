using System.Text.Json;

namespace CovFlow.Cli;

internal static class StatusCommand
{
    public static Command Create(Streams streams)
    {
        var folder = new Argument<string>("folder") { Description = "A results folder.", HelpName = "DIR" };
        var json = new Option<bool>("--json") { Description = "Write JSON, for scripts." };
        var command = new Command("status", "Show how far a campaign has come, while it runs or after.") { folder, json };
        command.SetAction(parsed =>
        {
            var status = CampaignStatus.Read(parsed.GetRequiredValue(folder));
            streams.Out.WriteLine(parsed.GetValue(json) ? AsJson(status) : Wording.Printable(string.Join('\n', AsLines(status))));
            return ExitCode.Done;
        });
        return command;
    }

    private static string AsJson(CampaignStatus status) => JsonSerializer.Serialize(
        new
        {
            State = RunFile.NameOf(status.State),
            status.Name,
            status.Completed,
            status.Total,
            status.Rate,
            SecondsLeft = status.TimeLeft?.TotalSeconds,
            status.Statistics,
            status.Warnings,
            status.Error,
        },
        RunFile.Json);

    private static IEnumerable<string> AsLines(CampaignStatus status)
    {
        if (status.Name is not null)
            yield return status.Name;
        yield return status.State == RunState.Measured ? "Measured" : $"{status.State}: {Wording.OfProgress(status.Completed, status.Total, status.Rate, status.TimeLeft)}";
        yield return $"Statistics: {string.Join(", ", status.Statistics)}";
        foreach (string warning in status.Warnings)
            yield return $"Warning: {warning}";
        if (status.Error is not null)
            yield return $"Error: {status.Error}";
    }
}
