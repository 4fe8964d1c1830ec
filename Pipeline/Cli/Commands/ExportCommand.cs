using System.Globalization;

namespace CovFlow.Cli;

internal static class ExportCommand
{
    public static Command Create(Streams streams)
    {
        var folder = new Argument<string>("folder") { Description = "The results of a campaign or of a measurement.", HelpName = "DIR" };
        var format = new Option<string>("--format") { Description = "The kind of file.", Required = true };
        format.AcceptOnlyFromAmong("sacc", "twopoint", "lsstypes", "text");
        var file = new Option<string>("--out") { Description = "The file to write.", HelpName = "FILE", Required = true };
        var statistic = new Option<string>("--statistic") { Description = "Default: the one that the format holds.", HelpName = "NAME" };
        var multipoles = new Option<string>("--multipoles") { Description = "Those to keep, such as 0,2.", HelpName = "LIST" };
        var (kMin, kMax) = Range("k", "mean k, in h/Mpc");
        var (ellMin, ellMax) = Range("ell", "mean ell of an angular spectrum");
        var (rMin, rMax) = Range("r", "mean separation, in Mpc/h");
        var command = new Command("export", "Write a statistic's mean, covariance, n(z) and windows for a likelihood code.")
        {
            folder, format, file, statistic, kMin, kMax, ellMin, ellMax, rMin, rMax, multipoles,
        };
        command.SetAction(parsed =>
        {
            ExportOutcome outcome = new Export
            {
                Folder = parsed.GetRequiredValue(folder),
                Format = Enum.Parse<ExportFormat>(parsed.GetRequiredValue(format), ignoreCase: true),
                File = parsed.GetRequiredValue(file),
                Statistic = parsed.GetValue(statistic),
                KMin = parsed.GetValue(kMin),
                KMax = parsed.GetValue(kMax),
                EllMin = parsed.GetValue(ellMin),
                EllMax = parsed.GetValue(ellMax),
                RMin = parsed.GetValue(rMin),
                RMax = parsed.GetValue(rMax),
                Multipoles = parsed.GetValue(multipoles)?.Split(',').Select(ParseMultipole).ToArray(),
            }.Write();
            foreach (CampaignMessage message in outcome.Messages)
                streams.Tell(message);
            streams.Out.WriteLine(
                Wording.Printable($"{outcome.Statistic} (bins: {outcome.Bins}, realisations: {outcome.Realisations}) is in"));
            foreach (string path in outcome.Files)
                streams.Out.WriteLine(Wording.Printable($"  {Path.GetFullPath(path)}"));
            return ExitCode.Done;
        });
        return command;
    }

    private static (Option<double?> Least, Option<double?> Greatest) Range(string name, string meaning) => (
        new($"--{name}-min") { Description = $"The least {meaning}.", HelpName = name.ToUpperInvariant() },
        new($"--{name}-max") { Description = $"The greatest {meaning}.", HelpName = name.ToUpperInvariant() });

    private static int ParseMultipole(string text) => int.TryParse(text, CultureInfo.InvariantCulture, out int ell)
        ? ell
        : throw new InputException($"--multipoles has \"{Excerpt.Of(text)}\". Give some of 0, 2 and 4, with commas between.");
}
