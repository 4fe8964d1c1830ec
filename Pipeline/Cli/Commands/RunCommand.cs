using System.Diagnostics;

namespace CovFlow.Cli;

internal static class RunCommand
{
    public static Command Create(Streams streams)
    {
        var command = new Command("run", "Start, resume or extend a campaign.");
        var campaign = new CampaignArguments(command);
        var resources = new ResourceOptions(command, "The results folder. Default: results/NAME, after the campaign file.");
        var part = new Option<string>("--shard") { Description = "Make only shard I of N, counting from 0.", HelpName = "I/N" };
        command.Add(part);
        var serve = new ServeOption(command);
        command.SetAction(async (parsed, _) =>
        {
            using var signals = new StopSignals();
            long start = Stopwatch.GetTimestamp();
            RunOptions options = resources.Read(parsed);
            Shard? shard = parsed.GetValue(part) is { } text ? Shard.Parse(text) : null;
            string folder = options.Folder ?? Path.Combine(campaign.DefaultFolder(parsed), shard is null ? "" : $"shard-{shard.Index}");
            CampaignRun run = campaign.Load(parsed).CreateRun(options with { Folder = folder, Shard = shard ?? Shard.Whole });
            await using LivePage? page = serve.Start(parsed, run);
            if (page is not null)
                await streams.Error.WriteLineAsync($"The live page is at {page.Address}");
            Task display = ProgressDisplay.ShowAsync(run, streams);
            Task<CampaignOutcome> running = run.RunAsync(signals.Token);
            await Task.WhenAll(running, display).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return Conclude(await running, Wording.Printable(Path.GetFullPath(folder)), Stopwatch.GetElapsedTime(start), streams.Out);
        });
        return command;
    }

    private static int Conclude(CampaignOutcome outcome, string folder, TimeSpan time, TextWriter output)
    {
        if (!outcome.IsComplete)
        {
            string when = outcome.Estimates.Count == 0 ? "during set-up" : $"with {outcome.Realisations} realisations in {folder}";
            output.WriteLine($"Stopped {when}. The same command carries on.");
            return ExitCode.Stopped;
        }

        output.WriteLine($"Finished {outcome.Realisations} realisations in {Durations.InWords(time)}. The results are in {folder}");
        output.WriteLine($"  {Report.FileName}");
        foreach (string name in outcome.Estimates.Keys)
            output.WriteLine($"  {name}/summary.txt, covariance.npy, samples.npy");
        return ExitCode.Done;
    }
}
