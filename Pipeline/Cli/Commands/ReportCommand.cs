namespace CovFlow.Cli;

internal static class ReportCommand
{
    public static Command Create(Streams streams)
    {
        var folder = new Argument<string>("folder") { Description = "A results folder.", HelpName = "DIR" };
        var file = new Option<string>("--out") { Description = "The file to write. Default: DIR/report.html.", HelpName = "FILE" };
        var command = new Command("report", "Write the report of a campaign, while it runs or after.") { folder, file };
        command.SetAction(parsed =>
        {
            string path = CampaignFolder.WriteReport(parsed.GetRequiredValue(folder), parsed.GetValue(file));
            streams.Out.WriteLine(Wording.Printable($"The report is {Path.GetFullPath(path)}"));
            return ExitCode.Done;
        });
        return command;
    }
}
